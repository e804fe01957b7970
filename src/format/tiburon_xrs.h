/* What the reader and the writer of Tiburon's transducers share. */
#ifndef FURCA_FORMAT_TIBURON_XRS_H
#define FURCA_FORMAT_TIBURON_XRS_H

#include "format/tiburon.h"

bool tiburon_xrs_write_head(Printer *printer);
bool tiburon_xrs_write_rule(Printer *printer, const Rule *rule);

#endif
