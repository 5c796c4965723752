#pragma once

#include <QTimer>
#include <atomic>
#include <functional>

namespace cachescope {

/// Turns requests from any thread into calls on the window's thread. Requests that come in quick succession are served
/// by one call.
class RefreshThrottle : public QObject
{
public:
    explicit RefreshThrottle(std::function<void()> refresh);

    void request();

private:
    void serve();

    std::function<void()> m_refresh;
    /// Runs for a short while after each call.
    QTimer m_pause;
    std::atomic<bool> m_isDue = false;
};

} // namespace cachescope
