#include "base/number.h"

#include <errno.h>
#include <langinfo.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { NUMBER_MAX = 512, DOUBLE_DIGITS = 17 };

static size_t skip_digits(Text *rest) {
    size_t count = 0;
    while (count < rest->length && is_digit(rest->bytes[count]))
        count++;
    *rest = text_cut(*rest, count, 0);
    return count;
}

static bool skip_either(Text *rest, char one, char other) {
    if (!rest->length || (rest->bytes[0] != one && rest->bytes[0] != other))
        return false;
    *rest = text_cut(*rest, 1, 0);
    return true;
}

static bool is_number(Text text, char point) {
    skip_either(&text, '+', '-');
    size_t digits = skip_digits(&text);
    if (skip_either(&text, point, point))
        digits += skip_digits(&text);
    if (digits && skip_either(&text, 'e', 'E')) {
        skip_either(&text, '+', '-');
        digits = skip_digits(&text);
    }
    return digits && !text.length;
}

bool number_is_valid(Text text) {
    return is_number(text, '.');
}

/* Up to 15 digits and their power of ten are both exact, so their quotient is rounded correctly. */
static bool read_short(Text text, double *value) {
    bool negative = text_starts_with(text, TEXT("-"));
    uint64_t digits = 0, unit = 0;
    if (text.length > DOUBLE_DIGITS - 2 || !text.length || !is_digit(text.bytes[text.length - 1]))
        return false;
    for (size_t n = negative; n < text.length; n++) {
        bool is_point = text.bytes[n] == '.' && !unit;
        if (!is_point && !is_digit(text.bytes[n]))
            return false;
        digits = is_point ? digits : 10 * digits + (uint64_t)(text.bytes[n] - '0');
        unit = is_point ? 1 : 10 * unit;
    }
    *value = (double)digits / (negative ? -1.0 : 1.0) / (double)(unit ? unit : 1);
    return true;
}

bool number_read(Text text, double *value, Diag *diag) {
    if (read_short(text, value))
        return true;
    if (!number_is_valid(text) || text.length >= NUMBER_MAX) {
        if (text_has_any(text, ",") && is_number(text, ','))
            return diag_fail(diag, DIAG_INPUT,
                             "%.*s has a decimal comma; write numbers with a point, as in 0.25",
                             TEXT_ARG(text));
        return diag_fail(diag, DIAG_INPUT, "expected a number such as 0.25, not '%.*s'",
                         TEXT_ARG(text));
    }
    /* strtod wants the locale's point, which a program that embeds us may have changed. */
    char local[NUMBER_MAX];
    memcpy(local, text.bytes, text.length);
    local[text.length] = '\0';
    char *point = strchr(local, '.');
    if (point)
        *point = nl_langinfo(RADIXCHAR)[0];
    errno = 0;
    *value = strtod(local, NULL);
    if (errno == ERANGE && (*value == 0 || isinf(*value)))
        return diag_fail(diag, DIAG_INPUT, "%.*s is too %s for a double-precision number",
                         TEXT_ARG(text), *value == 0 ? "small" : "large");
    return true;
}

/* |value| = d.ddd × 10^exponent. */
typedef struct Decimal {
    char digits[DOUBLE_DIGITS + 1];
    int count, exponent;
} Decimal;

static Decimal shortest_decimal(double value) {
    char printed[40];
    for (int count = DOUBLE_DIGITS - 2; count <= DOUBLE_DIGITS; count++) {
        (void)snprintf(printed, sizeof printed, "%.*e", count - 1, fabs(value));
        if (strtod(printed, NULL) == fabs(value))
            break;
    }
    Decimal decimal = {0};
    const char *at = printed;
    for (; *at && *at != 'e'; at++)
        if (is_digit(*at))
            decimal.digits[decimal.count++] = *at;
    decimal.exponent = *at ? (int)strtol(at + 1, NULL, 10) : 0;
    while (decimal.count > 1 && decimal.digits[decimal.count - 1] == '0')
        decimal.count--;
    return decimal;
}

static void write_positional(Buffer *out, const Decimal *decimal, int exponent) {
    for (int i = exponent < 0 ? exponent : 0; i < decimal->count || i <= exponent; i++) {
        if (i == exponent + 1)
            buffer_add_char(out, '.');
        buffer_add_char(out, (char)(i >= 0 && i < decimal->count ? decimal->digits[i] : '0'));
    }
}

static void write_number(Buffer *out, double value, bool allow_exponent) {
    Decimal decimal = shortest_decimal(value);
    if (value < 0)
        buffer_add_char(out, '-');
    if (!allow_exponent || (decimal.exponent >= -5 && decimal.exponent < DOUBLE_DIGITS)) {
        write_positional(out, &decimal, decimal.exponent);
        return;
    }
    write_positional(out, &decimal, 0);
    buffer_add(out, decimal.exponent < 0 ? TEXT("e-") : TEXT("e"));
    buffer_add_index(out, (uint64_t)abs(decimal.exponent));
}

void number_write(Buffer *out, double value) {
    write_number(out, value, true);
}

void number_write_plain(Buffer *out, double value) {
    write_number(out, value, false);
}

void number_write_rounded(Buffer *out, double value, int decimals) {
    uint64_t unit = 1;
    while (decimals--)
        unit *= 10;
    uint64_t digits = (uint64_t)(fabs(value) * (double)unit + 0.5);
    if (value < 0 && digits)
        buffer_add_char(out, '-');
    buffer_add_index(out, digits / unit);
    if (digits %= unit)
        buffer_add_char(out, '.');
    for (; digits && (unit /= 10); digits %= unit)
        buffer_add_char(out, (char)('0' + digits / unit));
}
