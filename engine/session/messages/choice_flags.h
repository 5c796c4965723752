#pragma once

#include "engine/reading/records/choice.h"

namespace cachescope {

/// The options that make a choice, quoted for a shell: "--key-column 2 --volume-column 'my disk'".
std::string flagsFor(const Choice& choice);

/// Lines to follow a message: each choice's options, and what it means. Empty if there are no choices.
std::string choicesAsFlags(const std::vector<Choice>& choices);

} // namespace cachescope
