#include "run/progress.h"

#include "base/numeric.h"
#include "input/text/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static bool on_terminal(void)
{
    if (!getenv("OMPI_COMM_WORLD_SIZE"))
        return isatty(STDERR_FILENO);
    /* mpirun relays a rank's output, so what counts is where its own goes. */
    char link[64], target[64] = "";
    snprintf(link, sizeof link, "/proc/%ld/fd/2", (long)getppid());
    return readlink(link, target, sizeof target - 1) > 0 &&
           (text_starts_with(target, "/dev/pts/") || text_starts_with(target, "/dev/tty"));
}

const char *duration_text(double seconds, char buffer[DURATION_SIZE])
{
    static const struct {
        double below, size;
        const char *unit;
    } scales[] = {{0.9995e-3, 1e-6, "us"}, {0.9995, 1e-3, "ms"}, {120, 1, "s"},
                  {7200, 60, "min"},       {172800, 3600, "h"},  {0, 86400, "days"}};
    int i = 0;
    while (i < ICS_COUNT(scales) - 1 && seconds >= scales[i].below)
        i++;
    snprintf(buffer, DURATION_SIZE, "%.3g %s", seconds / scales[i].size, scales[i].unit);
    return buffer;
}

progress progress_start(int64_t cases, int64_t earlier, bool quiet)
{
    progress made = {
        .quiet = quiet, .terminal = on_terminal(), .cases = cases, .earlier = earlier, .start = ics_now()};
    made.next = made.start + (made.terminal ? 0.2 : 2);
    return made;
}

drive_progress drive_progress_of(int pass, double share)
{
    return (drive_progress){(int16_t)(pass + 1), (int16_t)(100 * share)};
}

void progress_update(progress *self, int64_t finished, int64_t failed, drive_progress drive)
{
    const double now = ics_now(), elapsed = now - self->start;
    if (self->quiet || now < self->next)
        return;
    self->next = now + (self->terminal ? 0.2 : ics_clamp(elapsed, 5, 600));
    const int64_t done = self->earlier + finished;
    const double share = (double)done / (double)self->cases, rate = (double)finished / elapsed;
    char line[224], left[DURATION_SIZE];
    int used = 0;
    if (self->terminal)
        used = snprintf(line, sizeof line, "\r[%-20.*s] ", (int)(20 * share), "####################");
    used += snprintf(line + used, sizeof line - (size_t)used, "%3d%% %lld/%lld", (int)(100 * share),
                     (long long)done, (long long)self->cases);
    if (finished)
        used +=
            snprintf(line + used, sizeof line - (size_t)used, ", %.*f/s, %s left", rate < 1 ? 3 : rate < 100,
                     rate, duration_text((double)(self->cases - done) / rate, left));
    if (failed)
        used += snprintf(line + used, sizeof line - (size_t)used, ", %lld failed", (long long)failed);
    if (drive.pass)
        snprintf(line + used, sizeof line - (size_t)used, ", drive pass %d at %d%%", drive.pass,
                 drive.percent);
    fprintf(stderr, "%s%s", line, self->terminal ? "\033[K" : "\n");
    self->drawn = true;
}

void progress_end(const progress *self)
{
    if (self->terminal && self->drawn)
        fputs("\r\033[K", stderr);
}

void print_notes(const char *const *notes, int count)
{
    for (int i = 0; i < count; i++)
        printf("Note: %s\n", notes[i]);
}
