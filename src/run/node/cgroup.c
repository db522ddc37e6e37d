#include "run/node/cgroup.h"

#include "base/numeric.h"
#include "input/text/pool.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

/* v1 writes "no limit" as the largest multiple of a page. */
static const double UNLIMITED = 0x1p62;

typedef struct {
    pool pool;
    const char *root;
    group_limit *limits;
    int count;
} search;

/* Empty when the file cannot be read. */
static char *read_text(search *self, const char *folder, const char *name)
{
    char *text = NULL;
    FILE *file = fopen(pool_format(&self->pool, "%s/%s", folder, name), "r");
    char *kept =
        pool_format(&self->pool, "%s", file && getdelim(&text, &(size_t){0}, 0, file) > 0 ? text : "");
    free(text);
    if (file)
        fclose(file);
    return kept;
}

/* One number, or a quota over its period. "max", -1 and a missing file all give 0. */
static double read_limit(search *self, const char *folder, const char *name)
{
    char *rest;
    const double amount = strtod(read_text(self, folder, name), &rest), period = strtod(rest, NULL);
    return amount > 0 && amount < UNLIMITED ? amount / (period > 0 ? period : 1) : 0;
}

static void read_group(search *self, const char *folder)
{
    const double period = read_limit(self, folder, "cpu.cfs_period_us");
    group_limit found = {.cpus = period > 0 ? read_limit(self, folder, "cpu.cfs_quota_us") / period
                                            : read_limit(self, folder, "cpu.max"),
                         .bytes = read_limit(self, folder, "memory.max") +
                                  read_limit(self, folder, "memory.limit_in_bytes")};
    struct stat status;
    if (found.cpus + found.bytes > 0 && self->count < MOST_GROUP_LIMITS && !stat(folder, &status)) {
        found.group = ics_hash(ics_hash(1, status.st_dev), status.st_ino);
        self->limits[self->count++] = found;
    }
}

static bool lists(search *self, const char *list, const char *word)
{
    return strstr(pool_format(&self->pool, ",%s,", list), pool_format(&self->pool, ",%s,", word));
}

/* The process's group in the hierarchy of a mount, from lines of `id:controllers:path`. NULL if it has none.
 */
static const char *own_group(search *self, bool unified, const char *mount_options)
{
    char *text = read_text(self, self->root, "proc/self/cgroup");
    for (char *line; (line = strsep(&text, "\n"));) {
        strsep(&line, ":");
        char *controllers = strsep(&line, ":");
        if (line &&
            (unified ? !*controllers : *controllers && lists(self, mount_options, strsep(&controllers, ","))))
            return line;
    }
    return NULL;
}

/* mountinfo writes a blank or a backslash in a path as three octal digits. */
static char *unescape(char *path)
{
    char *out = path;
    for (const char *at = path; *at; at++, out++) {
        const bool escaped = *at == '\\' && strspn(at + 1, "01234567") >= 3;
        *out = (char)(escaped ? (at[1] - '0') * 64 + (at[2] - '0') * 8 + at[3] - '0' : *at);
        at += escaped ? 3 : 0;
    }
    *out = '\0';
    return path;
}

/* A line is `id parent device subtree folder options ... - type source options`. */
static void read_mount(search *self, char *line)
{
    char *tail = strstr(line, " - "), *words[5] = {NULL};
    if (!tail)
        return;
    *tail = '\0';
    tail += 3;
    for (int i = 0; i < ICS_COUNT(words); i++)
        words[i] = strsep(&line, " ");
    const char *type = strsep(&tail, " ");
    strsep(&tail, " ");
    const bool unified = !strcmp(type, "cgroup2");
    const char *group =
        words[4] && tail && (unified || !strcmp(type, "cgroup")) ? own_group(self, unified, tail) : NULL;
    if (!group)
        return;
    /* A container may have only its own part of the hierarchy mounted. */
    const char *subtree = unescape(words[3]);
    const size_t shared = strcmp(subtree, "/") ? strlen(subtree) : 0;
    const bool inside =
        !strncmp(group, subtree, shared) && strchr("/", group[shared]) && !strstr(group, "/..");
    const char *mounted = pool_format(&self->pool, "%s%s", self->root, unescape(words[4]));
    char *below =
        pool_format(&self->pool, "%s", inside && strcmp(group + shared, "/") != 0 ? group + shared : "");
    for (char *slash = below + strlen(below); slash; slash = strrchr(below, '/')) {
        *slash = '\0';
        read_group(self, pool_format(&self->pool, "%s%s", mounted, below));
    }
}

int cgroup_limits(const char *root, group_limit limits[MOST_GROUP_LIMITS])
{
    search self = {.root = root, .limits = limits};
    char *mounts = read_text(&self, root, "proc/self/mountinfo");
    for (char *line; (line = strsep(&mounts, "\n"));)
        read_mount(&self, line);
    pool_free(&self.pool);
    return self.count;
}
