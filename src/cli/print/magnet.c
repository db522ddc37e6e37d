#include "cli/print/magnet.h"

#include "base/numeric.h"
#include "cli/print/format.h"
#include "sweep/cases/instance.h"

#include <math.h>
#include <stdio.h>

enum { MOST_PROBES_SHOWN = 8 };

static const char *label_of_coil(table *file, int64_t index, const sweep *stored, int coil)
{
    if (!stored || stored->cases != file->cases)
        return "";
    instance *trial = instance_new(stored);
    instance_make(trial, index, NULL);
    /* A search may have ended at other counts than the instance starts with. */
    for (int k = 0; k < stored->swept_count; k++)
        if (stored->swept[k].kind == SWEPT_OPTIMISED && strstr(stored->swept[k].path, ".repeat"))
            coil = -1;
    const char *label =
        coil >= 0 && coil < ics_winding_count(trial->c) ? ics_winding_at(trial->c, coil).coil->label : NULL;
    instance_free(trial);
    return label ? pool_format(&file->pool, " (%s)", label) : "";
}

static void print_limit(table *file, int64_t index, const sweep *stored)
{
    const double coil = table_value(file, "limit_coil"), angle = table_value(file, "limit_angle"),
                 position = table_value(file, "limit_position");
    if (file->cases > 1)
        printf("Case %lld is limited at ", (long long)index);
    else
        fputs("Limited at ", stdout);
    if (!isnan(coil))
        printf("coil %.0f%s, pancake %.0f, turn %.0f, ", coil, label_of_coil(file, index, stored, (int)coil),
               table_value(file, "limit_pancake"), table_value(file, "limit_turn"));
    printf("strand %.0f, ", table_value(file, "limit_strand"));
    if (!isnan(position))
        printf("%s along it, ", format_quantity(&file->pool, position, 4, "m"));
    printf("in %s", format_quantity(&file->pool, table_value(file, "limit_b"), 4, "T"));
    printf(isnan(angle) ? "\n" : " at %.1f deg from the normal\n", angle);
}

static void print_probes(table *file)
{
    const table_column *x = table_find(file, "probe_bx"), *y = table_find(file, "probe_by"),
                       *z = table_find(file, "probe_bz");
    for (size_t i = 0; x && y && z && i < x->width && i < MOST_PROBES_SHOWN && !isnan(x->values[i]); i++)
        printf("  probe %zu: (%s, %s, %s)\n", i, format_quantity(&file->pool, x->values[i], 5, "T"),
               format_quantity(&file->pool, y->values[i], 5, "T"),
               format_quantity(&file->pool, z->values[i], 5, "T"));
}

ics_code print_magnet(table *file, int64_t index, const sweep *stored, ics_error *error)
{
    static const char *const names[] = {"tape_length", "inductance",  "inductance_per_length",
                                        "energy",      "hoop_stress", "voltage",
                                        "homogeneity"};
    ICS_TRY(table_read(file, index, 1, error));
    if (isnan(table_value(file, "limit_strand")))
        return ICS_OK;
    print_limit(file, index, stored);
    int shown = 0;
    for (int i = 0; i < ICS_COUNT(names); i++)
        if (!isnan(table_value(file, names[i])))
            printf("%s%s %s", shown++ ? ", " : "  ", names[i],
                   format_quantity(&file->pool, table_value(file, names[i]), 4,
                                   table_find(file, names[i])->units));
    fputs(shown ? "\n" : "", stdout);
    if (!isnan(table_value(file, "bend_strain")))
        printf("  bend_strain %.3g %%, twist_strain %.3g %%\n", 100 * table_value(file, "bend_strain"),
               100 * table_value(file, "twist_strain"));
    print_probes(file);
    return ICS_OK;
}
