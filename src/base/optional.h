/* Features that need a library which a build may lack. CMake defines ICS_HAVE_<NAME> for each that it finds.
 */
#ifndef ICS_BASE_OPTIONAL_H
#define ICS_BASE_OPTIONAL_H

#include "base/error.h"

/* The input is not at fault, so it is a system failure. */
#define ics_missing_library(error, feature, library, package)                                            \
    ics_system_failure(error,                                                                            \
                       feature " needs the library " library                                             \
                               ", which this icsweep was built without: install it (on Debian, " package \
                               ") and build again")

#endif
