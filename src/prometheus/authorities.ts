// Go programs such as kromgo trust the certificates that SSL_CERT_FILE and SSL_CERT_DIR name, and Node does not.
import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { readSecretFile } from '../lib/files.ts';

const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g;

/** As in Go, a path that cannot be read adds nothing. Base images set these variables whether or not the files exist. */
function unlessUnreadable(read: () => string[]): string[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function certificatesIn(file: string | undefined): string[] {
  return file ? unlessUnreadable(() => readSecretFile(file).match(CERTIFICATE) ?? []) : [];
}

function filesIn(folder: string): string[] {
  return unlessUnreadable(() => readdirSync(folder).map((name) => join(folder, name)));
}

/** The authorities that the environment names, together with Node's own. It is undefined if the environment names none. */
export function authoritiesFromEnvironment(
  { SSL_CERT_FILE, SSL_CERT_DIR, NODE_EXTRA_CA_CERTS } = process.env,
): string[] | undefined {
  const files = [SSL_CERT_FILE, ...(SSL_CERT_DIR?.split(delimiter).flatMap(filesIn) ?? [])];
  const named = files.flatMap(certificatesIn);
  if (named.length === 0) return undefined;
  // A list replaces all that Node would trust. A system's bundle repeats most of that, and each copy takes memory.
  const all = [...rootCertificates, ...certificatesIn(NODE_EXTRA_CA_CERTS), ...named];
  return [...new Map(all.map((pem) => [pem.replace(/\s/g, ''), pem])).values()];
}
