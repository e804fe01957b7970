/* Decimal numbers as text, always with a point, whatever the locale. */
#ifndef FURCA_BASE_NUMBER_H
#define FURCA_BASE_NUMBER_H

#include "base/buffer.h"
#include "base/diag.h"

/* Is all of `text` a number such as 2, -.5 or 1.5E-3? */
bool number_is_valid(Text text);

/* Fails, with the cause but no place, on anything else and on numbers that a double cannot hold.
 * For those, `*value` is 0 or infinite. */
bool number_read(Text text, double *value, Diag *diag);

/* The shortest digits that read back as `value`, which is finite. An exponent has no plus sign. */
void number_write(Buffer *out, double value);

/* The same digits without an exponent, for formats that allow none. */
void number_write_plain(Buffer *out, double value);

/* With at most so many decimals, which are few. |value| is below 10⁹. */
void number_write_rounded(Buffer *out, double value, int decimals);

#endif
