#include "ui/window/remarks_banner.h"

#include "engine/core/humanize.h"
#include "engine/session/messages/setting_names.h"

namespace cachescope {

RemarksBanner::RemarksBanner(Document& document)
    : Banner("Remarks")
    , m_document(document)
{
    connect(&document, &Document::opened, this, [this] { m_posted = "outdated"; });
    connect(&document, &Document::changed, this, &RemarksBanner::refresh);
}

void RemarksBanner::refresh()
{
    const auto scene = m_document.scene();
    QStringList lines;
    Level level = Level::Note;
    bool offersSampling = false;
    for (const Subject& subject : m_document.subjects()) {
        const Results& results = subject.results();
        const auto add = [&](const std::string& text, Level own) {
            lines.append(scene->isComparison() ? toQt(subject.name() + ": " + text + ".") : asSentence(text));
            level = std::max(level, own);
        };
        std::vector<const Failure*> failures;
        if (results.failure)
            failures.push_back(&*results.failure);
        for (const auto& [topic, failure] : results.failedTopics) {
            if (!topic->isIncidental)
                failures.push_back(&failure);
        }
        for (const Failure* failure : failures) {
            add(failure->message, Level::Failure);
            offersSampling = offersSampling || failure->remedy == Failure::Remedy::Sampling;
        }
        for (const std::string& warning : results.info.warnings)
            add(warning, Level::Warning);
        for (const std::string& note : results.info.notes)
            add(note, Level::Note);
        if (const std::string hint = playbackHint(results.info, Audience::Window); !hint.empty())
            add(hint, Level::Note);
        const bool isTooLarge = results.stage == Results::Stage::Loading && results.progress.willNotFit;
        if (isTooLarge)
            add("this trace will not fit the memory limit, so it goes on in temporary files: still exact, but slower",
                Level::Warning);
        offersSampling = offersSampling || isTooLarge;
    }
    // Topics that share a question fail with the same message.
    lines.removeDuplicates();
    const QString text = lines.join('\n');
    if (std::exchange(m_posted, text) == text)
        return;
    if (text.isEmpty())
        hide();
    else if (offersSampling && m_document.traces().canReload())
        post(level, text, "Sample instead", [this] { m_document.reload(sampleMoreThinly); });
    else
        post(level, text);
}

} // namespace cachescope
