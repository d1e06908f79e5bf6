#!/usr/bin/perl -w

# Writes usys.S: one small function for each system call. The C caller has
# already put the arguments in a0 to a5, so only the number is missing.

print "# Made by usys.pl. Change that file, not this one.\n";
print "#include \"kernel/syscall.h\"\n";

sub entry {
    my $name = shift;
    print ".global $name\n";
    print "${name}:\n";
    print "  li a7, SYS_${name}\n";
    print "  ecall\n";
    print "  ret\n";
}

entry("fork");
entry("exit");
entry("wait");
entry("waittimes");
entry("schedpolicy");
entry("pipe");
entry("read");
entry("kill");
entry("exec");
entry("fstat");
entry("chdir");
entry("dup");
entry("getpid");
entry("sbrk");
entry("sleep");
entry("uptime");
entry("open");
entry("write");
entry("mknod");
entry("unlink");
entry("link");
entry("mkdir");
entry("close");
entry("sysinfo");
