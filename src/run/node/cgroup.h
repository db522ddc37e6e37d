/* The limits of the control groups that hold this process, in cgroup v1 and v2. Not collective. */
#ifndef ICS_RUN_NODE_CGROUP_H
#define ICS_RUN_NODE_CGROUP_H

#include <stdint.h>

enum { MOST_GROUP_LIMITS = 16 };

typedef struct {
    uint64_t group;     /* equal in every process of the node that is under this limit */
    double cpus, bytes; /* 0 where the group sets none */
} group_limit;

/* Those of the process's own groups and of their parents. /proc and /sys are looked for under `root`, which
 * is empty but in tests. Returns the count. */
int cgroup_limits(const char *root, group_limit limits[MOST_GROUP_LIMITS]);

#endif
