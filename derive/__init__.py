"""The compiler: read spec → derive → audit, or → stabilise → emit. It is reached through the command line."""
