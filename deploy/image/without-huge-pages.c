// Runs a command with transparent huge pages turned off. It is replaced by the command, so no process stays behind.
//
// Where they are always on, as Debian has them, the kernel rounds Node's sparse memory up to pages of 2 MiB and counts
// all of that against the container's limit. Node has no option for this, and the setting is inherited.

#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

int main(int count, char **arguments) {
  if (count < 2) {
    fputs("usage: without-huge-pages PROGRAM [ARGUMENT...]\n", stderr);
    return 2;
  }
  // A sandbox may refuse this, which is no reason not to start.
  prctl(PR_SET_THP_DISABLE, 1UL, 0UL, 0UL, 0UL);
  execv(arguments[1], arguments + 1);
  perror(arguments[1]);
  return 127;
}
