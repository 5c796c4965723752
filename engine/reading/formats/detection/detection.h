#pragma once

#include "engine/reading/formats/detection/registry.h"
#include "engine/reading/formats/text/sample.h"

namespace cachescope {

/// Says that the file's content does not settle how to read it, and lists the alternatives.
struct Guess
{
    /// A message for the user, which always has the word "guess".
    std::string warning;
    /// The first choice confirms the guess.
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

/// The best candidate. It is a guess if it has doubts, or no clear lead over a rival that would give other accesses.
/// Throws UnsettledInput if there is no candidate but options would help, and InputError if the content is no trace at
/// all.
Detection detectFormat(const Sample& sample, const ReadOptions& options);

} // namespace cachescope
