/* The commands `axpsimd backup FILE` and `axpsimd restore FILE`. */
#pragma once

/* `argv[0]` is the command's name. Both return the exit status. */
int backup_command(int argc, char **argv);
int restore_command(int argc, char **argv);
