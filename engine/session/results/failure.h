#pragma once

#include "engine/reading/records/choice.h"

#include <exception>

namespace cachescope {

/// An error as the window shows it, with what the user could do about it.
struct Failure
{
    enum class Remedy : std::uint8_t { None, ImportOptions, Sampling };

    std::string message;
    Remedy remedy = Remedy::None;
    /// The readings to offer in the import options.
    std::vector<Choice> choices = {};
    /// What was thrown, for a caller that passes the failure on.
    std::exception_ptr error = {};

    static Failure from(const std::exception_ptr& error);
};

} // namespace cachescope
