#include "ui/state/refresh_throttle.h"

namespace cachescope {

RefreshThrottle::RefreshThrottle(std::function<void()> refresh)
    : m_refresh(std::move(refresh))
{
    m_pause.setSingleShot(true);
    m_pause.setInterval(std::chrono::milliseconds(30));
    connect(&m_pause, &QTimer::timeout, this, &RefreshThrottle::serve);
}

void RefreshThrottle::request()
{
    if (!m_isDue.exchange(true))
        QMetaObject::invokeMethod(this, &RefreshThrottle::serve, Qt::QueuedConnection);
}

void RefreshThrottle::serve()
{
    if (m_pause.isActive() || !m_isDue.exchange(false))
        return;
    m_pause.start();
    m_refresh();
}

} // namespace cachescope
