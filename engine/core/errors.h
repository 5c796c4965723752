#pragma once

#include <stdexcept>
#include <stop_token>

namespace cachescope {

/// The trace cannot be read. The message names the file and the cause.
class InputError : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

/// The trace may be fine, but its content does not say how to read it.
class AmbiguousInput : public InputError
{
public:
    using InputError::InputError;
};

/// The request makes no sense, or none for this trace.
class UsageError : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

/// Memory, disk space or one of the stated limits ran out. Sampling is the usual way out.
class ResourceError : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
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
