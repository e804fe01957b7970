#include "base/notices.h"

#include <assert.h>
#include <stdio.h>

static Notice *find_or_add(Notices *notices, const char *message, Text detail) {
    for (size_t i = 0; i < notices->count; i++)
        if (notices->items[i].message == message)
            return &notices->items[i];
    assert(notices->count < NOTICE_KINDS);
    Notice *notice = &notices->items[notices->count++];
    *notice = (Notice){.message = message};
    int length =
        detail.length < sizeof notice->detail ? (int)detail.length : text_message_length(detail);
    (void)snprintf(notice->detail, sizeof notice->detail, "%.*s", length,
                   length ? detail.bytes : "");
    return notice;
}

static void add_line(Notice *notice, uint64_t line) {
    for (size_t i = 0; i < NOTICE_LINES && notice->lines[i] != line; i++) {
        if (!notice->lines[i]) {
            notice->lines[i] = line;
            break;
        }
    }
}

void notices_add(Notices *notices, const char *message, uint64_t line, Text detail) {
    Notice *notice = find_or_add(notices, message, detail);
    notice->count++;
    add_line(notice, line);
}

void notices_absorb(Notices *notices, Notices *later) {
    for (size_t i = 0; i < later->count; i++) {
        const Notice *from = &later->items[i];
        Notice *into = find_or_add(notices, from->message, text_from(from->detail));
        into->count += from->count;
        for (size_t j = 0; j < NOTICE_LINES; j++)
            add_line(into, from->lines[j]);
    }
    later->count = 0;
}
