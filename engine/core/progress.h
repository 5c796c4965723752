#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace cachescope {

/// How far a long step has come.
struct Progress
{
    /// "Simulating the caches". It must be a literal.
    std::string_view activity;
    /// From 0 to 1. Unset while the step's length is unknown.
    std::optional<double> fraction = {};
    /// The steps that follow this one, where they are counted.
    std::size_t stepsToFollow = 0;
    /// The records so far, to show while the fraction is unknown.
    std::uint64_t records = 0;

    /// "Simulating a policy 42%, 3 more steps"
    std::string text() const;
};

/// While it lives, it hears of the long steps on the thread that made it.
class ProgressListener
{
public:
    /// Gets null when a step has ended. It may be called thousands of times a second.
    using Hear = std::function<void(const Progress*)>;

    explicit ProgressListener(Hear hear);
    ProgressListener(const ProgressListener&) = delete;
    ProgressListener& operator=(const ProgressListener&) = delete;
    ~ProgressListener();

private:
    Hear m_hear;
    const Hear* m_outer;
};

/// Tells this thread's listener, if it has one, how a step is going, and when it has ended.
class LongStep
{
public:
    LongStep() = default;
    LongStep(const LongStep&) = delete;
    LongStep& operator=(const LongStep&) = delete;
    ~LongStep();

    void report(const Progress& progress);
    void report(std::string_view activity, std::size_t done, std::size_t all);

private:
    bool m_hasReported = false;
};

} // namespace cachescope
