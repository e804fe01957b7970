/* The history of what was typed, kept from one session to the next in $FURCA_HISTORY or else in
 * ~/.furca_history. An empty $FURCA_HISTORY keeps none. */
#ifndef FURCA_REPL_HISTORY_H
#define FURCA_REPL_HISTORY_H

void history_open(void);

/* Saves the entry at once, so that neither a crash nor a second session loses it. */
void history_remember(const char *entry);

#endif
