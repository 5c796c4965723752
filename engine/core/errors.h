#pragma once

#include <cstdint>
#include <stdexcept>
#include <stop_token>
#include <vector>

namespace cachescope {

/// Something that the user can set. The command line names a flag for it, and the window a control.
enum class Setting : std::uint8_t {
    BlockSize,
    WholeRequests,
    Ops,
    Skip,
    Limit,
    Warmup,
    Sample,
    Memory,
    Strict,
    Playback,
    Ttl,
    Filling,
    Unwritten,
    KeyOverhead,
    ServerSizes,
    TimeColumn,
    GeneratedAccesses,
    GeneratedKeys,
    Stride,
    MatrixSize,
    Tile,
    Skew,
};

/// An error that the user can act on. Its message is in words that suit the window and the command line alike.
class Problem : public std::runtime_error
{
public:
    explicit Problem(const std::string& message, std::vector<Setting> remedies = {})
        : std::runtime_error(message)
        , m_remedies(std::move(remedies))
    {
    }

    /// What the user could change to get past it.
    const std::vector<Setting>& remedies() const { return m_remedies; }

private:
    std::vector<Setting> m_remedies;
};

/// The trace cannot be read. The message names the file and the cause.
class InputError : public Problem
{
public:
    using Problem::Problem;
};

/// The trace may be fine, but its content does not say how to read it.
class AmbiguousInput : public InputError
{
public:
    using InputError::InputError;
};

/// The request makes no sense, or none for this trace.
class UsageError : public Problem
{
public:
    using Problem::Problem;
};

/// Memory, disk space or one of the stated limits ran out. Sampling is the usual way out.
class ResourceError : public Problem
{
public:
    using Problem::Problem;
};

/// Unwinds a job whose result nobody wants any more.
class Cancelled : public std::exception
{
public:
    const char* what() const noexcept override { return "stopped"; }
};

inline void throwIfStopped(const std::stop_token& stop)
{
    if (stop.stop_requested())
        throw Cancelled();
}

} // namespace cachescope
