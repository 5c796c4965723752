#pragma once

#include "engine/session/results/failure.h"

#include <QCoreApplication>
#include <QPointer>
#include <QThreadPool>

namespace cachescope {

/// Not Qt's global pool: painting hands large fills to that one, and waits while it is full.
inline QThreadPool* backgroundPool()
{
    static QPointer<QThreadPool> pool;
    if (!pool) {
        pool = new QThreadPool(QCoreApplication::instance());
        // Its jobs report to the application, which must outlast them.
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
