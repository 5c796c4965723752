#pragma once

#include "ui/charts/charts.h"
#include "ui/state/open_traces.h"
#include "ui/state/refresh_throttle.h"

#include <QTimer>

namespace cachescope {

/// Owns the state of what is open: the traces, the view and the chart options. Every panel observes it.
class Document : public QObject
{
    Q_OBJECT

public:
    Document();

    /// A new trace starts with automatic capacities and no selection, unless `keepsView` is set. A saved analysis
    /// brings its own view, to which `editSavedView` is then applied.
    void open(const OpenRequest& request, bool keepsView = false, std::function<void(View&)> editSavedView = {});
    void compareWith(const OpenRequest& request);
    void closeComparison();
    void close();
    void stopLoading();

    /// Reads the open traces again, with `change` applied to the options of each.
    void reload(const std::function<void(ReadOptions&)>& change = [](ReadOptions&) {});

    /// Null while nothing is open.
    const std::shared_ptr<const Scene>& scene() const { return m_scene; }
    /// The subjects of the scene, if there is one.
    std::span<const Subject> subjects() const
    {
        return m_scene ? std::span(m_scene->subjects()) : std::span<const Subject>();
    }
    const OpenTraces& traces() const { return m_traces; }
    bool isLoading() const;

    const View& view() const { return m_view; }
    void editView(const std::function<void(View&)>& edit);
    /// While `isMoving`, only what is known already is shown; a pause or the last step starts the simulations.
    void setCapacity(std::size_t marker, CapacitySpec spec, bool isMoving = false);
    /// For a slider or a marker, in the unit of the scene.
    void setCapacity(std::size_t marker, std::uint64_t amount, bool isMoving = false);
    /// Unlike a capacity that is typed in the other unit, the choice holds for later traces too.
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
    /// The view of the trace before, to go back to if the new one fails.
    std::optional<View> m_previousView;

    std::shared_ptr<const Scene> m_scene;
    QTimer m_settleTimer;
    RefreshThrottle m_refreshes;
    // Last, so that the traces' threads have ended before anything that they call goes.
    OpenTraces m_traces;
};

} // namespace cachescope
