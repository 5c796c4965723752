#include "engine/core/signal_cleanup.h"

#include <unistd.h>

#include <array>
#include <atomic>
#include <climits>
#include <csignal>

namespace cachescope {
namespace {

/// A path to remove. Slots are fixed storage, since a signal handler may neither lock nor follow a pointer that another
/// thread could free.
struct Slot
{
    std::atomic<bool> isTaken;
    std::atomic<bool> isArmed;
    std::array<char, PATH_MAX> path;
};

std::array<Slot, 16> slots;

void removeAndEnd(int signal)
{
    for (const Slot& slot : slots) {
        if (slot.isArmed)
            ::unlink(slot.path.data());
    }
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

} // namespace

RemovedOnSignal::RemovedOnSignal(const std::string& path)
    : m_slot(path.size() < PATH_MAX ? 0 : slots.size())
{
    while (m_slot < slots.size() && slots[m_slot].isTaken.exchange(true))
        ++m_slot;
    if (m_slot == slots.size())
        return;
    Slot& slot = slots[m_slot];
    slot.path[path.copy(slot.path.data(), path.size())] = '\0';
    slot.isArmed = true;
    for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM}) {
        struct sigaction current = {};
        if (::sigaction(signal, nullptr, &current) == 0 && current.sa_handler == SIG_DFL)
            std::signal(signal, removeAndEnd);
    }
}

RemovedOnSignal::~RemovedOnSignal()
{
    if (m_slot == slots.size())
        return;
    slots[m_slot].isArmed = false;
    slots[m_slot].isTaken = false;
}

} // namespace cachescope
