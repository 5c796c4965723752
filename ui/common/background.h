#pragma once

#include "engine/session/results/failure.h"

#include <QCoreApplication>
#include <QPointer>
#include <QThreadPool>

namespace cachescope {

/// A pool apart from Qt's global one, since painting hands large fills to the global pool and waits while it is full.
inline QThreadPool* backgroundPool()
{
    static QPointer<QThreadPool> pool;
    if (!pool) {
        pool = new QThreadPool(QCoreApplication::instance());
        // The jobs post their results to the application, so the pool must finish before the application is destroyed.
        qAddPostRoutine([] { delete pool.data(); });
    }
    return pool;
}

/// Runs `work` on another thread, and then `done` on this one, with the failure if there was one. If `context` is gone
/// by then, `done` is dropped.
inline void runInBackground(QObject* context, std::function<void()> work,
                            std::function<void(const std::optional<Failure>&)> done,
                            QThreadPool* pool = backgroundPool())
{
    pool->start([guard = QPointer(context), work = std::move(work), done = std::move(done)] {
        std::optional<Failure> failure;
        try {
            work();
        } catch (const std::exception&) {
            failure = Failure::from(std::current_exception());
        }
        QMetaObject::invokeMethod(QCoreApplication::instance(), [guard, done, failure] {
            if (guard)
                done(failure);
        });
    });
}

} // namespace cachescope
