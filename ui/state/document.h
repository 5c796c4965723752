#pragma once

#include "ui/charts/charts.h"
#include "ui/state/trace_slot.h"

#include <QTimer>

namespace cachescope {

/// Owns the state of what is open: the traces, the view and the chart options. Every panel observes it.
class Document : public QObject
{
    Q_OBJECT

public:
    Document();
    ~Document() override;

    /// A new trace starts with automatic capacities and no selection, unless `keepsView` is set. A saved analysis
    /// brings its own view, to which `editSavedView` is then applied.
    void open(const OpenRequest& request, bool keepsView = false, std::function<void(View&)> editSavedView = {});
    void compareWith(const OpenRequest& request);
    void closeComparison();
    void close();
    void stopLoading();

    bool canReload() const;
    /// Reads the open traces again, with `change` applied to the options of each.
    void reload(const std::function<void(ReadOptions&)>& change = [](ReadOptions&) {});

    /// Null while nothing is open.
    const std::shared_ptr<const Scene>& scene() const { return m_scene; }
    /// Those of the scene, if there is one.
    std::span<const Subject> subjects() const
    {
        return m_scene ? std::span(m_scene->subjects()) : std::span<const Subject>();
    }
    const OpenRequest* request() const;
    /// Of every trace that is shown or being opened. Empty for one that is no file.
    std::vector<std::string> inputPaths() const;
    /// By subject.
    std::vector<std::string> shownPaths() const;
    /// Of the traces that have a producer, the one that was opened last, or null.
    const TraceSource* newestProduced() const;
    /// The name of a trace that has been opened but has nothing to show yet.
    std::optional<std::string> awaitedName() const;
    bool isLoading() const;
    bool isComparing() const { return m_second.shown() || m_second.incoming(); }

    const View& view() const { return m_view; }
    void editView(const std::function<void(View&)>& edit);
    /// While `isMoving`, only what is known already is shown; a pause or the last step starts the simulations.
    void setCapacity(std::size_t marker, CapacitySpec spec, bool isMoving = false);
    /// For a slider or a marker, in the unit of the scene.
    void setCapacity(std::size_t marker, std::uint64_t amount, bool isMoving = false);
    /// Unlike a capacity that is typed in the other unit, this holds for later traces too.
    void chooseUnit(Unit unit);
    bool prefersObjects() const { return m_prefersObjects; }
    /// Other settings for the open trace's playback. `isMoving` is as for a capacity.
    void setPlayback(const Playback& playback, bool isMoving = false);
    void select(std::optional<RecordRange> records);
    void setWarmStart(bool isWarm);

    const ChartOptions& chartOptions() const { return m_chartOptions; }
    void editChartOptions(const std::function<void(ChartOptions&)>& edit);

signals:
    void changed();
    /// A trace has taken its place, as the first or as the compared one.
    void opened(const cachescope::OpenRequest& request);
    void refused(const cachescope::OpenRequest& request, const cachescope::Failure& failure, bool wasForComparison);
    /// The user asked for something that cannot be done now.
    void declined(const QString& reason);

private:
    void scheduleRefresh();
    void refresh();
    void receiveFirst();
    void receiveSecond();
    void announce(OpenRequest request, const Results& results, const View& asked);
    View viewForNewTrace() const;
    void dropSelectionPastTheEnd();
    void rereadForSuggestedPlayback();
    void publish();

    View m_view;
    ChartOptions m_chartOptions;
    bool m_keepsView = false;
    std::function<void(View&)> m_editSavedView;
    bool m_startsWarm = false;
    bool m_prefersObjects = false;
    bool m_isShownLoading = false;
    bool m_triedSuggestedPlayback = false;
    /// For going back to the trace before.
    std::optional<View> m_previousView;
    std::optional<View> m_firstSessionView;
    std::optional<View> m_secondSessionView;
    std::shared_ptr<const Scene> m_scene;
    QTimer m_settleTimer;
    QTimer m_refreshTimer;
    std::atomic<bool> m_refreshIsDue = false;
    // Last, so that their threads have ended before anything that they call goes.
    TraceSlot m_first;
    TraceSlot m_second;
};

} // namespace cachescope
