#include "tests/support/traces.h"

#include "engine/core/text.h"
#include "engine/session/messages/choice_flags.h"
#include "engine/workloads/workload.h"

#include <QFile>

namespace cachescope::test {

Keys mixedKeys(unsigned seed, std::size_t length, std::uint64_t keys)
{
    std::mt19937_64 random(seed);
    Keys trace;
    while (trace.size() < length) {
        const std::uint64_t kind = random() % 5;
        const std::uint64_t start = random() % keys;
        const std::uint64_t span = 1 + random() % keys;
        for (std::uint64_t i = 0, stretch = 1 + random() % (keys + 8); i < stretch; ++i) {
            const std::array<std::uint64_t, 5> choices{random() % keys,
                                                       random() % (1 + random() % (1 + random() % keys)),
                                                       start + i % span, start + i % 3, start + i / 2};
            trace.push_back(choices[kind] % keys);
        }
    }
    trace.resize(length);
    return trace;
}

std::string multiplyOf(const char* workload, std::uint64_t rows)
{
    WorkloadSettings settings;
    settings.size = rows;
    return contentOfWorkload(workload, settings);
}

std::string contentOfWorkload(const char* workload, const WorkloadSettings& settings)
{
    const auto stream = workloadNamed(workload).source(settings).open();
    std::string content;
    std::vector<char> piece(65536);
    while (const auto count = stream->read(piece))
        content.append(piece.data(), *count);
    return content;
}

std::string keyList(const Keys& keys)
{
    std::string text;
    for (const std::uint64_t key : keys)
        text += std::to_string(key) + '\n';
    return text;
}

std::uint64_t sizeOfKey(std::uint64_t key, std::uint64_t largest)
{
    return (key * key * 2654435761U + 7 * key + 3) % (largest + 1);
}

std::string sizedTable(const Keys& keys, std::uint64_t largest)
{
    std::string text = "key,size\n";
    for (const std::uint64_t key : keys)
        text += std::to_string(key) + ',' + std::to_string(sizeOfKey(key, largest)) + '\n';
    return text;
}

std::shared_ptr<const Trace> traceOf(const std::string& text, const ReadOptions& options)
{
    TraceReader reader(TraceSource::text("test", text), options);
    return Trace::load(reader);
}

Excerpt excerptOf(const std::string& text, const ReadOptions& options)
{
    return Excerpt::whole(traceOf(text, options));
}

QString accessesOf(const Trace& trace)
{
    QStringList names;
    for (const KeyId id : trace.ids()) {
        names.append(QString::fromStdString(trace.names()[id]));
        if (trace.info().isSized)
            names.back() += '=' + QString::number((*trace.sizes())[id]);
    }
    return names.join(' ');
}

std::string repeated(const std::string& line, std::size_t count)
{
    std::string text;
    while (count-- > 0)
        text += line;
    return text;
}

QString warningsOf(const std::string& text, const ReadOptions& options)
{
    return joined(traceOf(text, options)->info().warnings, "; ").c_str();
}

std::vector<Choice> choicesFor(const TraceSource& source, const ReadOptions& options)
{
    try {
        TraceReader reader(source, options);
        return Trace::load(reader)->info().choices;
    } catch (const UnsettledInput& unsettled) {
        return unsettled.choices();
    }
}

QString offeredFor(const std::string& text, const ReadOptions& options)
{
    QStringList flags;
    for (const Choice& choice : choicesFor(TraceSource::text("test", text), options))
        flags.append(flagsFor(choice).c_str());
    return flags.join(" | ");
}

QString refusalOf(const std::string& text, bool strict)
{
    ReadOptions options;
    options.strict = strict;
    return errorOf<InputError>([&] { traceOf(text, options); });
}

QString Scratch::write(const QString& name, std::string_view content) const
{
    QFile file(filePath(name));
    if (!file.open(QIODevice::WriteOnly) || file.write(content.data(), static_cast<qint64>(content.size())) < 0)
        qFatal("cannot write %s", qPrintable(file.fileName()));
    return file.fileName();
}

QByteArray contentOf(const QString& path)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

} // namespace cachescope::test
