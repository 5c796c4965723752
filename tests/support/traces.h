#pragma once

#include "engine/reading/trace/excerpt.h"
#include "engine/reading/trace/trace_reader.h"
#include "engine/workloads/workload.h"

#include <QTemporaryDir>
#include <QTest>

#include <random>
#include <set>

namespace cachescope::test {

using Keys = std::vector<std::uint64_t>;

/// A seeded mix of hot keys, loops, scans and immediate repeats, in stretches of random length.
Keys mixedKeys(unsigned seed, std::size_t length, std::uint64_t keys);

std::string contentOfWorkload(const char* workload, const WorkloadSettings& settings);
/// One of the matrix workloads, with that many rows.
std::string multiplyOf(const char* workload, std::uint64_t rows = 32);
std::string keyList(const Keys& keys);
/// A "key,size" table. Each key has a size of its own, up to `largest`, and some are 0.
std::string sizedTable(const Keys& keys, std::uint64_t largest);
std::uint64_t sizeOfKey(std::uint64_t key, std::uint64_t largest);

std::shared_ptr<const Trace> traceOf(const std::string& text, const ReadOptions& options = {});
Excerpt excerptOf(const std::string& text, const ReadOptions& options = {});
/// Every access by name, separated by spaces; with "=size" for sized objects.
QString accessesOf(const Trace& trace);

std::string repeated(const std::string& line, std::size_t count);
QString warningsOf(const std::string& text, const ReadOptions& options = {});
/// The choices that come with a guess or a refusal.
std::vector<Choice> choicesFor(const TraceSource& source, const ReadOptions& options = {});
/// Their options, with " | " between.
QString offeredFor(const std::string& text, const ReadOptions& options = {});
/// The message of the InputError, or "no error".
QString refusalOf(const std::string& text, bool strict = false);

/// The message of the Error that `work` throws, or "no error".
template <typename Error, typename Work>
QString errorOf(Work work)
{
    try {
        work();
    } catch (const Error& error) {
        return error.what();
    }
    return "no error";
}

class Scratch : public QTemporaryDir
{
public:
    /// Gives the file's path.
    QString write(const QString& name, std::string_view content) const;
};

QByteArray contentOf(const QString& path);

} // namespace cachescope::test

#define VERIFY_CONTAINS(text, part)                                                                                    \
    do {                                                                                                               \
        const QString& whole = (text);                                                                                 \
        QVERIFY2(whole.contains(part), qPrintable(whole));                                                             \
    } while (false)

// Qt 6.8's QTRY_IMPL narrows its timeout to int with no cast, so -Wconversion warns at every QTRY_ macro.
#if QT_VERSION >= QT_VERSION_CHECK(6, 8, 0) && QT_VERSION < QT_VERSION_CHECK(6, 9, 0)
#undef QTRY_IMPL
#define QTRY_IMPL(expr, timeout)                                                                                       \
    using namespace std::chrono_literals;                                                                              \
    const int qt_test_timeout = static_cast<int>(std::chrono::milliseconds(timeout).count());                          \
    const int qt_test_step = std::min(qt_test_timeout / 7 + 1, 50);                                                    \
    {                                                                                                                  \
        QTRY_LOOP_IMPL(expr, qt_test_timeout, qt_test_step);                                                           \
    }                                                                                                                  \
    QTRY_TIMEOUT_DEBUG_IMPL(expr, qt_test_timeout, qt_test_step)
#endif
