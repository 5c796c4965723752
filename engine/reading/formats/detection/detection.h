#pragma once

#include "engine/reading/formats/detection/registry.h"
#include "engine/reading/formats/text/sample.h"

namespace cachescope {

/// A reading that the content does not settle.
struct Guess
{
    /// Has the word "guess".
    std::string warning;
    /// The first confirms the guess.
    std::vector<Choice> choices;
};

struct Detection
{
    const Format* format = nullptr;
    Reading reading;
    std::optional<Guess> guess = {};
};

/// Every format that can read the sample, the best fit first.
std::vector<Detection> candidatesFor(const Sample& sample, const ReadOptions& options);

/// The best candidate, which is a guess unless it has no doubts and a clear lead over all that would count otherwise.
/// Throws UnsettledInput if there is none but options would help, and InputError if the content is no trace at all.
Detection detectFormat(const Sample& sample, const ReadOptions& options);

} // namespace cachescope
