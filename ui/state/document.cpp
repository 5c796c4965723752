#include "ui/state/document.h"

#include "engine/reading/trace/reading_rules.h"
#include "engine/session/messages/saved_limits.h"

namespace cachescope {
namespace {

using namespace std::chrono_literals;

constexpr auto settleDelay = 150ms;

} // namespace

Document::Document()
    : m_refreshes([this] { refresh(); })
    , m_traces([this] { m_refreshes.request(); })
{
    m_view.simulatesLongStreams = false;
    m_settleTimer.setSingleShot(true);
    m_settleTimer.setInterval(settleDelay);
    connect(&m_settleTimer, &QTimer::timeout, this, [this] { editView([](View& view) { view.isSettled = true; }); });
}

void Document::open(const OpenRequest& request, bool keepsView, std::function<void(View&)> editSavedView)
{
    m_editSavedView = std::move(editSavedView);
    m_keepsView = keepsView;
    if (!keepsView && m_traces.second.incoming())
        m_traces.second.dropIncoming();
    m_traces.first.open(request, keepsView ? m_view : viewForNewTrace());
    publish();
}

void Document::compareWith(const OpenRequest& request)
{
    m_traces.second.open(request, m_scene ? viewForComparison(m_view, m_scene->first().results(), Results()) : m_view);
    publish();
}

void Document::closeComparison()
{
    m_traces.second.clear();
    publish();
}

void Document::close()
{
    m_traces.first.clear();
    m_traces.second.clear();
    m_view = viewForNewTrace();
    publish();
}

void Document::stopLoading()
{
    m_traces.first.stopLoading();
    m_traces.second.stopLoading();
}

bool Document::isLoading() const
{
    return m_traces.first.incoming() || m_traces.second.incoming() || m_isShownLoading;
}

void Document::reload(const std::function<void(ReadOptions&)>& change)
{
    if (!m_traces.canReload())
        return;
    // If an earlier change of options is still being loaded, this change is added to it.
    const auto changed = [&](const TraceSlot& slot, bool incomingIsSameTrace) {
        const auto& entry = slot.incoming() && incomingIsSameTrace ? slot.incoming() : slot.shown();
        std::optional<OpenRequest> again = entry ? std::optional(entry->request) : std::nullopt;
        if (again) {
            change(again->options);
            again->tabOnceRead = {};
            again->staysOnTab = true;
        }
        return again;
    };
    const auto first = changed(m_traces.first, m_keepsView);
    const auto second = changed(m_traces.second, true);
    if (first)
        open(*first, true);
    if (second)
        compareWith(*second);
}

void Document::editView(const std::function<void(View&)>& edit)
{
    const View before = m_view;
    edit(m_view);
    if (m_view.unit != before.unit || m_view.choosesUnit != before.choosesUnit) {
        m_chartOptions.setZoom(axes::reuse, std::nullopt);
        m_chartOptions.setZoom(axes::capacity, std::nullopt);
    }
    if (m_view != before)
        publish();
}

void Document::setCapacity(std::size_t marker, CapacitySpec spec, bool isMoving)
{
    if (isMoving)
        m_settleTimer.start();
    editView([&](View& view) {
        view.capacities.at(marker) = spec;
        view.isSettled = !isMoving;
        if (m_scene && m_scene->info().isSized && !isLoading()
            && spec.unit().value_or(m_scene->resolved().unit) != m_scene->resolved().unit) {
            view.unit = spec.unit().value_or(view.unit);
            view.choosesUnit = false;
        }
    });
}

void Document::chooseUnit(Unit unit)
{
    m_prefersObjects = unit == Unit::Items;
    editView([unit](View& view) {
        view.unit = unit;
        view.choosesUnit = false;
    });
}

void Document::setCapacity(std::size_t marker, std::uint64_t amount, bool isMoving)
{
    if (m_scene)
        setCapacity(marker, m_scene->scale().specOf(amount), isMoving);
}

void Document::setPlayback(const Playback& playback, bool isMoving)
{
    if (isMoving)
        m_settleTimer.start();
    editView([&](View& view) {
        view.playback = playback;
        view.isSettled = !isMoving;
    });
}

void Document::select(std::optional<RecordRange> records)
{
    if (!m_scene)
        return;
    if (records && isLoading())
        return emit declined("A range can be selected once the trace is read, or after Stop.");
    for (const Subject& subject : m_scene->subjects()) {
        if (records && subject.results().isSaved())
            return emit declined("Selecting a range needs the trace itself, which a saved analysis does not hold.");
        if (records && records->first > subject.info().counts.records)
            return emit declined("That range lies past the end of " + QString::fromStdString(subject.name()) + '.');
    }
    editView([&](View& view) {
        view.selection = records ? std::optional(Selection{*records, m_startsWarm}) : std::nullopt;
    });
}

void Document::setWarmStart(bool isWarm)
{
    m_startsWarm = isWarm;
    if (m_view.selection)
        select(m_view.selection->records);
}

void Document::editChartOptions(const std::function<void(ChartOptions&)>& edit)
{
    const ChartOptions before = m_chartOptions;
    edit(m_chartOptions);
    if (m_scene)
        m_chartOptions.suitTo(*m_scene);
    if (m_chartOptions.isOn(switches::showsReuseTime) != before.isOn(switches::showsReuseTime))
        m_chartOptions.setZoom(axes::reuse, std::nullopt);
    if (m_chartOptions != before)
        emit changed();
}

void Document::refresh()
{

    receiveFirst();
    receiveSecond();
    dropSelectionPastTheEnd();
    publish();
    rereadForSuggestedPlayback();
}

/// The first records, by which the playback was chosen, may have given no sign of what the trace is meant for.
void Document::rereadForSuggestedPlayback()
{
    if (!m_scene || isLoading() || m_traces.request()->options.playback || m_triedSuggestedPlayback)
        return;
    const Results& results = m_scene->first().results();
    const std::optional<Playback> suggested = playbackSuggestedBy(results.info);
    m_triedSuggestedPlayback = suggested && !results.info.isPartial && !results.isSaved();
    if (m_triedSuggestedPlayback)
        reload([&](ReadOptions& options) { options.playback = suggested; });
}

View Document::viewForNewTrace() const
{
    View view = m_view;
    view.capacities = {};
    view.window.reset();
    view.selection.reset();
    view.companionsOf.reset();
    view.playback = {};
    view.choosesUnit = !m_prefersObjects;
    view.unit = m_prefersObjects ? Unit::Items : view.unit;
    view.ranksAll = false;
    view.simulatesLongStreams = false;
    view.sweep.reset();
    return view;
}

void Document::announce(OpenRequest request, const Results& results, const View& asked)
{
    QStringList lines;
    for (const std::string& reason :
         {whyOptionsDoNotApply(results, request.options, Audience::Window), whatSavedLacks(results, asked)}) {
        if (!reason.empty())
            lines.append(QString::fromStdString(request.source.name + ": " + reason + '.'));
    }
    if (!lines.isEmpty())
        emit declined(lines.join('\n'));
    // Options that changed nothing are not worth remembering.
    if (results.isSaved())
        request.optionsAlone = ReadOptions();
    emit opened(request);
}

void Document::receiveFirst()
{
    if (const auto refusal = m_traces.first.takeIncomingFailure()) {
        m_traces.second.dropIncoming();
        emit refused(refusal->request, refusal->failure, false);
    }
    if (const auto results = m_traces.first.arrival()) {
        m_previousView = m_view;
        if (!m_keepsView) {
            m_view = viewForNewTrace();
            m_chartOptions.resetZooms();
            m_chartOptions.choices = {};
            if (m_traces.second.shown() && !m_traces.second.incoming())
                m_traces.second.clear();
        } else if (m_scene && m_scene->info().options != results->info.options) {
            // Records and ids now count other things.
            m_view.selection.reset();
            m_chartOptions.resetZooms();
        }
        m_view.companionsOf.reset();
        m_view.suitPoliciesTo(results->info);
        View asked = results->savedView.value_or(m_view);
        if (const auto& saved = results->savedView) {
            if (m_editSavedView)
                m_editSavedView(asked);
            m_view = asked;
            // Captions and later saves must name what the figures were made with.
            m_view.window = saved->window;
            m_view.seed = saved->seed;
        }
        m_triedSuggestedPlayback = false;
        m_traces.first.acceptArrival();

        announce(*m_traces.request(), *results, asked);
    }
    if (const auto refusal = m_traces.first.takeShownFailure()) {
        m_view = m_previousView.value_or(m_view);
        emit refused(refusal->request, refusal->failure, false);
    }
}

void Document::receiveSecond()
{
    const auto& first = m_traces.first.shown();
    if (const auto refusal = m_traces.second.takeIncomingFailure())
        emit refused(refusal->request, refusal->failure, true);
    const auto results = m_traces.second.arrival();
    if (const auto& entry = m_traces.second.incoming(); results && entry && first && !m_traces.first.incoming()) {
        const OpenRequest incoming = entry->request;
        const TraceInfo before = first->session->results()->info;
        const std::string reason = whyIncomparable(before, results->info);
        if (!before.playback().isOfSameKind(results->info.playback()) && !incoming.options.playback
            && incoming.source.canReopen && !results->isSaved()) {
            OpenRequest alike = incoming;
            alike.options.playback = before.playback().usual();
            m_traces.second.open(alike, m_view);
        } else if (reason.empty()) {
            m_traces.second.acceptArrival();
            if (results->isSaved())
                m_view.selection.reset();
            announce(incoming, *results, viewForComparison(m_view, *first->session->results(), *results));
        } else {
            m_traces.second.dropIncoming();
            emit refused(incoming, {"These traces cannot be compared: " + reason}, true);
        }
    }
    if (const auto refusal = m_traces.second.takeShownFailure()) {
        emit refused(refusal->request, refusal->failure, true);
    }
}

void Document::dropSelectionPastTheEnd()
{
    // A trace's length is known only once it is read, be it a compared one or one that was reloaded.
    for (const auto* entry : {&m_traces.first.shown(), &m_traces.second.shown()}) {
        if (!m_view.selection || !*entry)
            continue;
        const auto results = (*entry)->session->results();
        if (results->stage != Results::Stage::Ready || m_view.selection->records.first <= results->info.counts.records)
            continue;
        m_view.selection.reset();
        emit declined("The selection was cleared, since it lies past the end of "
                      + QString::fromStdString(results->info.name) + '.');
    }
}

void Document::publish()
{
    m_isShownLoading = false;
    const auto resultsFor = [this](TraceSlot& slot, const View& view) {
        auto results = slot.resultsFor(view);
        if (!results)
            return results;
        m_isShownLoading = m_isShownLoading || results->stage != Results::Stage::Ready;
        return results->hasData() ? results : nullptr;
    };
    if (const auto first = resultsFor(m_traces.first, m_view)) {
        const auto& compared = m_traces.second.shown();
        const auto second =
            compared ? resultsFor(m_traces.second, viewForComparison(m_view, *first, *compared->session->results()))
                     : nullptr;
        m_scene = std::make_shared<const Scene>(m_view, std::vector{first, second});
        m_chartOptions.suitTo(*m_scene);
    } else if (!m_traces.first.shown()) {
        m_scene.reset();
    }
    emit changed();
}

} // namespace cachescope
