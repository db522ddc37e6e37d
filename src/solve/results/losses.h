/* Norris's self-field AC losses (J. Phys. D 3, 489, 1970), in J/m a cycle, for an amplitude up to Ic. */
#ifndef ICS_SOLVE_RESULTS_LOSSES_H
#define ICS_SOLVE_RESULTS_LOSSES_H

double ics_loss_strip(double amplitude, double ic);
double ics_loss_ellipse(double amplitude, double ic);

#endif
