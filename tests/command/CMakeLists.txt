include(script.cmake)

bvp4_add_script(command_status test_status.py)
bvp4_add_script(command_options test_options.py)
bvp4_add_script(command_files test_files.py)
bvp4_add_script(command_summary test_summary.py)
bvp4_add_script(command_plot test_plot.py)
bvp4_add_script(command_gallery test_gallery.py)
bvp4_add_script(command_ranks test_ranks.py RANKS 3)
