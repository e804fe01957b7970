/* Features as decoders write them: `name=value` or bare values, parted by blanks. */
#ifndef FURCA_FORMAT_FEATURES_H
#define FURCA_FORMAT_FEATURES_H

#include "base/diag.h"

/* The feature that holds a rule's weight in formats that have only features. It comes last. */
#define WEIGHT_FEATURE TEXT("FurcaWeight=")

/* Fails, without a place, unless each value is a number. `*last` is the last feature, or the
 * value at fault. */
bool features_check(Text features, Text *last, Diag *diag);

#endif
