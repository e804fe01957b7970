/* The parts of a Hiero rule that other formats of cdec and Joshua use too. */
#ifndef FURCA_FORMAT_HIERO_H
#define FURCA_FORMAT_HIERO_H

#include "format/printer.h"
#include "format/reader.h"

/* Reads the target side, up to and including its |||, as the rule's second term. */
bool hiero_read_target(Parser *parser, Text *rest);

/* Reads what follows the sides: features, alignment and tree fragment. Then ends the rule. */
bool hiero_read_fields(Parser *parser, Text rest);

/* `side` is 0 for the source. */
bool hiero_write_word(Printer *printer, Text word, size_t side);

/* Writes what follows the sides, and ends the line. */
bool hiero_write_fields(Printer *printer, const Rule *rule);

#define HIERO_FIELDS                                                                               \
    (FIELD_BIT(FIELD_FEATURES) | FIELD_BIT(FIELD_SCORES) | FIELD_BIT(FIELD_ALIGNMENT) |            \
     FIELD_BIT(FIELD_FRAGMENT))

#endif
