#include "base/digest.h"
#include "base/natural.h"
#include "base/number.h"
#include "base/table.h"
#include "base/utf8.h"
#include "unit.h"

TEST(numbers_are_written_short_and_read_back_exactly) {
    static const struct {
        double value;
        const char *usual, *plain;
    } CASES[] = {
        {0, "0", "0"},
        {-120, "-120", "-120"},
        {0.1 + 0.2, "0.30000000000000004", "0.30000000000000004"},
        {2.5e-7, "2.5e-7", "0.00000025"},
        {1e20, "1e20", "100000000000000000000"},
    };
    Buffer out = {0};
    Diag diag = {0};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        double back;
        out.length = 0;
        number_write(&out, CASES[i].value);
        assert_text(buffer_text(&out), CASES[i].usual);
        assert_true(number_read(buffer_text(&out), &back, &diag) && back == CASES[i].value);
        out.length = 0;
        number_write_plain(&out, CASES[i].value);
        assert_text(buffer_text(&out), CASES[i].plain);
    }
    buffer_free(&out);
}

TEST(only_decimal_numbers_are_read) {
    static const char *const WRONG[] = {"",    ".",     "1e",     "0x10", "nan",
                                        "1 2", "1e999", "1e-999", "0,5"};
    Diag diag = {0};
    double value;
    for (size_t i = 0; i < COUNT_OF(WRONG); i++)
        assert_false(number_read(text_from(WRONG[i]), &value, &diag));
    assert_non_null(strstr(diag.cause, "decimal comma"));
}

TEST(naturals_hold_two_to_the_128th) {
    Arena arena = {0};
    Buffer out = {0};
    Natural powers[2] = {{0}}, one = {0};
    int64_t small;
    assert_true(natural_set(&arena, &one, 1) && natural_add(&arena, &powers[0], &one) &&
                natural_add(&arena, &powers[0], &one));
    for (size_t i = 0; i < 7; i++) {
        assert_int_equal(natural_to_integer(&powers[i % 2], &small), i < 6);
        assert_true(natural_multiply(&arena, &powers[(i + 1) % 2], &powers[i % 2], &powers[i % 2]));
    }
    natural_write(&out, &powers[1]);
    assert_text(buffer_text(&out), "340282366920938463463374607431768211456");
    buffer_free(&out);
    arena_free(&arena);
}

TEST(tables_and_digest_sets_keep_all_keys_as_they_grow) {
    Arena arena = {0};
    Table table = {.arena = &arena};
    DigestSet set = {0};
    for (uint32_t round = 0; round < 2; round++) {
        for (uint32_t n = 0; n < 20000; n++) {
            bool added;
            assert_int_equal(table_intern(&table, TABLE_KEY(&n, 1), &added)->id, n);
            assert_int_equal(added, !round);
            assert_true(digest_set_add(&set, digest_of(TABLE_KEY(&n, 1)), &added));
            assert_int_equal(added, !round);
        }
    }
    assert_null(table_find(&table, TEXT("other")));
    assert_false(digest_set_has(&set, digest_of(TEXT("other"))));
    digest_set_free(&set);
    arena_free(&arena);
}

TEST(a_digest_reads_back_from_its_letters) {
    char letters[DIGEST_LETTERS];
    Digest digest = digest_of(TEXT("content")), back;
    digest_spell(digest, letters);
    assert_true(digest_read((Text){letters, sizeof letters}, &back) && digest_equal(digest, back));
    letters[3] = 'w';
    assert_false(digest_read((Text){letters, sizeof letters}, &back));
}

TEST(utf8_is_checked_and_measured) {
    static const char *const INVALID[] = {"\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "a\xE4",
                                          "\x80"};
    for (size_t i = 0; i < COUNT_OF(INVALID); i++)
        assert_non_null(utf8_first_invalid(text_from(INVALID[i])));
    assert_null(utf8_first_invalid(TEXT("a long run of plain ASCII before the ü, 中 and 😀")));
    assert_int_equal(utf8_width(TEXT("a中文e\xCC\x81")), 6);
}

TEST(a_character_or_a_fault_is_told_at_every_place_of_a_long_text) {
    static const char *const VALID[] = {"ü", "\xC2\x80", "\xDF\xBF", "中", "😀", "üü中ü"};
    static const char *const INVALID[] = {"\xC1\x80",     "\xC3",         "\x80", "\xE4\xB8",
                                          "\xED\xA0\x80", "\xC3\xC3\xBC", "\xFF"};
    char bytes[800];
    Text text = {bytes, sizeof bytes};
    for (size_t at = 0; at + 10 < sizeof bytes; at++) {
        for (size_t i = 0; i < COUNT_OF(VALID); i++) {
            memset(bytes, 'a', sizeof bytes);
            text_put(bytes + at, text_from(VALID[i]));
            assert_null(utf8_first_invalid(text));
        }
        for (size_t i = 0; i < COUNT_OF(INVALID); i++) {
            memset(bytes, 'a', sizeof bytes);
            text_put(bytes + at, text_from(INVALID[i]));
            assert_ptr_equal(utf8_first_invalid(text), bytes + at);
        }
    }
}

TEST(the_caret_stands_under_the_fault_after_wide_characters) {
    Source source = {"g", TEXT("one\n中\tx y\r\nthree"), 7};
    Diag diag = {0};
    char text[DIAG_TEXT_MAX];
    diag_fail_at(&diag, &source, strchr(source.text.bytes, 'y'), "why %d", 1);
    diag_format(&diag, text);
    assert_string_equal(text, "g:8:5: why 1\n  中 x y\n       ^");
}

TEST(a_failure_without_a_cause_is_shown_as_a_bug) {
    Diag diag = {0};
    char text[DIAG_TEXT_MAX];
    diag_out_of_memory(&diag);
    diag_format(&diag, text);
    assert_string_equal(text, "out of memory");
    diag_clear(&diag);
    diag_format(&diag, text);
    assert_true(text_starts_with(text_from(text), TEXT("internal error")));
}

int test_base(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_written_short_and_read_back_exactly),
        cmocka_unit_test(only_decimal_numbers_are_read),
        cmocka_unit_test(naturals_hold_two_to_the_128th),
        cmocka_unit_test(tables_and_digest_sets_keep_all_keys_as_they_grow),
        cmocka_unit_test(a_digest_reads_back_from_its_letters),
        cmocka_unit_test(utf8_is_checked_and_measured),
        cmocka_unit_test(a_failure_without_a_cause_is_shown_as_a_bug),
        cmocka_unit_test(a_character_or_a_fault_is_told_at_every_place_of_a_long_text),
        cmocka_unit_test(the_caret_stands_under_the_fault_after_wide_characters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
