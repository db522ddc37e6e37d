/* Line-current sums by FFT. Between parallel tapes of one width the field depends only on the difference
 * of the lines' numbers, so each pair of tapes is a convolution, and equal offsets share a kernel. */
#ifndef ICS_FIELD_FILAMENT_TOEPLITZ_H
#define ICS_FIELD_FILAMENT_TOEPLITZ_H

#include "field/field.h"

typedef struct ics_toeplitz ics_toeplitz;

bool ics_toeplitz_pays(const ics_device *device, size_t elements);
ics_code ics_toeplitz_create(const ics_setting *setting, size_t elements, ics_toeplitz **created);
void ics_toeplitz_apply(ics_toeplitz *self, const double *j, ics_vector applied, double *bpar, double *bperp);

#endif
