#pragma once

#include <string>

namespace cachescope {

/// While this lives, the file is removed if Ctrl-C, a hang-up or a plain kill ends the process. Signals that the
/// program ignores or handles itself are left alone.
class RemovedOnSignal
{
public:
    explicit RemovedOnSignal(const std::string& path);
    RemovedOnSignal(const RemovedOnSignal&) = delete;
    RemovedOnSignal& operator=(const RemovedOnSignal&) = delete;
    ~RemovedOnSignal();

private:
    std::size_t m_slot = 0;
};

} // namespace cachescope
