#pragma once

#include <semaphore.h>

namespace cachescope {

/// Wakes one thread. Ringing takes no lock, so it never waits for a thread of lower priority.
class Doorbell
{
public:
    Doorbell() { ::sem_init(&m_rings, 0, 0); }
    Doorbell(const Doorbell&) = delete;
    Doorbell& operator=(const Doorbell&) = delete;
    ~Doorbell() { ::sem_destroy(&m_rings); }

    void ring() { ::sem_post(&m_rings); }

    /// Blocks until the bell has rung, and consumes all rings so far.
    void wait()
    {
        while (::sem_wait(&m_rings) != 0) {
        }
        while (::sem_trywait(&m_rings) == 0) {
        }
    }

private:
    sem_t m_rings{};
};

} // namespace cachescope
