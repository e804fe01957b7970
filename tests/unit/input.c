#include "base/input.h"
#include "unit.h"

TEST(blocks_hold_whole_lines_and_know_their_numbers) {
    Input *input = input_from_text("g", TEXT("one\ntwo and more\nthree\nfour"));
    Block block = {0};
    Diag diag = {0};
    assert_true(input_read(input, 6, &block, &diag));
    assert_text(block.source.text, "one\ntwo and more\n");
    assert_false(block.last);
    assert_true(input_unread(input, &block, block.source.text.bytes + 4));
    assert_true(input_read(input, 100, &block, &diag));
    assert_text(block.source.text, "two and more\nthree\nfour");
    assert_int_equal(block.source.first_line, 2);
    assert_true(block.last);
    buffer_free(&block.text);
    input_close(input);
}

TEST(only_lines_that_are_not_utf8_are_read_as_latin1) {
    Input *input = input_from_text("g", TEXT("für\nf\xFCr \x93x\x94\n"));
    Block block = {0};
    Diag diag = {0};
    Notices notices = {0};
    assert_true(input_read(input, 100, &block, &diag) && block_mend(&block, &notices, &diag));
    assert_text(block.source.text, "für\nfür “x”\n");
    assert_int_equal(notices.items[0].lines[0], 2);
    buffer_free(&block.text);
    input_close(input);
}

int test_input(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_hold_whole_lines_and_know_their_numbers),
        cmocka_unit_test(only_lines_that_are_not_utf8_are_read_as_latin1),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
