#include "repl/history.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <readline/history.h>

enum { ENTRIES_KEPT = 2000 };

static char path[PATH_MAX];

void history_open(void) {
    const char *chosen = getenv("FURCA_HISTORY"), *home = getenv("HOME");
    if (chosen || home)
        (void)snprintf(path, sizeof path, "%s%s", chosen ? chosen : home,
                       chosen ? "" : "/.furca_history");
    /* Time stamps between the entries are what keeps one of several lines together. */
    history_write_timestamps = 1;
    history_comment_char = '#';
    history_multiline_entries = 1;
    using_history();
    int descriptor = path[0] ? open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600) : -1;
    if (descriptor < 0) {
        path[0] = '\0';
        return;
    }
    close(descriptor);
    read_history(path);
    if (history_length > 2 * ENTRIES_KEPT) {
        stifle_history(ENTRIES_KEPT);
        unstifle_history();
        write_history(path);
    }
}

void history_remember(const char *entry) {
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (last && strcmp(last->line, entry) == 0)
        return;
    add_history(entry);
    if (path[0])
        append_history(1, path);
}
