/* touchctl --help. Bash completion reads this output. */
#pragma once

/* Prints the help of that command alone. With NULL or an unknown name, prints all commands. */
void help_print(const char *command);
