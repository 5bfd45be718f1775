"""On several ranks: one summary, one message, and whole files."""

import unittest

import test_files
import test_options
import test_plot
import test_status
import test_summary


def load_tests(*_):
    return unittest.TestSuite(
        [
            test_status.Status("test_caret"),
            test_status.Status("test_misspelt_options"),
            test_status.Status("test_a_log_that_cannot_be_written"),
            test_status.Status("test_out_of_panels"),
            test_options.Options("test_no_output_replaces_a_file_of_options"),
            test_options.Options("test_tables_lie_beside_the_file"),
            test_files.Files("test_many_rows"),
            test_files.Files("test_links_permissions_and_appending"),
            test_files.Files("test_an_unwritable_file"),
            test_files.Files("test_binary_and_draw"),
            test_summary.Summary("test_propped_cantilever"),
            test_summary.Summary("test_many_supports_give_a_short_summary"),
            test_plot.Plot("test_labels_values_and_a_true_jump"),
            test_plot.Plot("test_a_thin_layer_shows_at_its_full_height"),
        ]
    )


if __name__ == "__main__":
    unittest.main()
