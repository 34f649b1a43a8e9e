modules:
  http:
    prober: http
    timeout: 5s
    http:
      preferred_ip_protocol: ip4
  tcp:
    prober: tcp
    timeout: 5s
