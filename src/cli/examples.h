/* The files of jobs/, and icsweep.m, which cmake/Embed.cmake puts into the program. */
#ifndef ICS_CLI_EXAMPLES_H
#define ICS_CLI_EXAMPLES_H

typedef struct {
    const char *name; /* from jobs/ */
    const unsigned char *text;
} example;

/* In order of name, and ending with a NULL one. */
extern const example examples[];

#endif
