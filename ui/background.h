#pragma once

#include "engine/analysis/results.h"

#include <QCoreApplication>
#include <QPointer>
#include <QThreadPool>

namespace cachescope {

/// Runs `work` on another thread, and then `done` on this one, with the failure if there was one. If `context` is gone
/// by then, `done` is dropped.
inline void runInBackground(QObject* context, std::function<void()> work,
                            std::function<void(const std::optional<Failure>&)> done,
                            QThreadPool* pool = QThreadPool::globalInstance())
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
