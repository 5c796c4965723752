#pragma once

#include "engine/reading/formats/detection/evidence.h"

namespace cachescope {

/// A choice for each of the columns that look most like keys.
std::vector<Choice> keyChoices(const TableShape& table);

/// Ways to read a file that no format explains, the likeliest first: by one of its columns, or as bare keys.
std::vector<Choice> lastResorts(const Evidence& evidence);

/// The error for a file that no format explains. It offers lastResorts() as choices.
UnsettledInput unsettled(const Evidence& evidence);

} // namespace cachescope
