"""The declared commands and options agree with the code that runs them."""

from collections import Counter

import pytest

from airentry import _cli
from airentry._workflows import options


def test_every_command_is_run_by_something():
    assert options.COMMANDS.keys() - options.WORKFLOWS.keys() == _cli._OTHERS.keys()


def test_every_option_names_commands_that_exist():
    for option in options._DECLARED:
        assert option.commands and set(option.commands) <= {"curves", *options.COMMANDS}, option.name


@pytest.mark.parametrize("command", options.COMMANDS)
def test_no_command_has_two_options_of_one_name(command):
    assert max(Counter(option.name for option in options.of(command)).values()) == 1
