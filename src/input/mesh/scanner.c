#include "input/mesh/scanner.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static const char no_number[] = "expected a number: the file is damaged or cut short";

void scan_complain(scanner *self, const char *fault)
{
    if (!self->fault) {
        self->fault = fault;
        self->fault_at = self->at + (self->binary ? 0 : strspn(self->at, " \t\n"));
    }
}

void scan_next_line(scanner *self)
{
    self->at += strcspn(self->at, "\n");
    self->at += *self->at == '\n';
}

bool scan_enter(scanner *self, const char *section)
{
    const char *found = memmem(self->start, (size_t)(self->end - self->start), section, strlen(section));
    if (found) {
        self->at = found + strlen(section);
        self->at += *self->at == '\n';
    }
    return found;
}

static void take_bytes(scanner *self, void *value, size_t size)
{
    if ((size_t)(self->end - self->at) < size) {
        scan_complain(self, no_number);
        return;
    }
    memcpy(value, self->at, size);
    self->at += size;
}

static double take_text(scanner *self)
{
    char *end;
    const double value = strtod(self->at, &end);
    if (end == self->at)
        scan_complain(self, no_number);
    self->at = end;
    return value;
}

static double take_real(scanner *self)
{
    double value = 0;
    if (!self->binary)
        return take_text(self);
    take_bytes(self, &value, sizeof value);
    return value;
}

static int as_whole(scanner *self, double value)
{
    if (value != floor(value) || fabs(value) > 2e9)
        scan_complain(self, "expected a whole number of at most 2e9: the file is damaged");
    return self->fault ? 0 : (int)value;
}

double scan_real(scanner *self)
{
    const double value = take_real(self);
    if (!(fabs(value) < 1e15))
        scan_complain(self, no_number);
    return self->fault ? 0 : value;
}

int scan_written(scanner *self)
{
    return as_whole(self, take_text(self));
}

int scan_int(scanner *self)
{
    int32_t value = 0;
    if (!self->binary)
        return scan_written(self);
    take_bytes(self, &value, sizeof value);
    return as_whole(self, value);
}

int scan_size(scanner *self)
{
    uint64_t value = 0;
    if (!self->binary)
        return scan_written(self);
    take_bytes(self, &value, sizeof value);
    return as_whole(self, (double)value);
}

static void skip(scanner *self, int count, size_t size)
{
    uint64_t unused;
    REPEAT (self, count)
        if (self->binary)
            take_bytes(self, &unused, size);
        else
            take_text(self);
}

void scan_skip_reals(scanner *self, int count)
{
    skip(self, count, sizeof(double));
}

void scan_skip_ints(scanner *self, int count)
{
    skip(self, count, sizeof(int32_t));
}

void scan_skip_sizes(scanner *self, int count)
{
    skip(self, count, sizeof(uint64_t));
}
