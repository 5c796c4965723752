#pragma once

#include "engine/locality/working_set.h"
#include "engine/reading/trace/trace_info.h"

namespace cachescope {

/// The working set over time, reduced to the lowest and highest value of each run of records, so no spike is lost.
struct WorkingSetSeries
{
    struct Bin
    {
        std::uint64_t low = UINT64_MAX;
        std::uint64_t high = 0;
    };

    struct Span
    {
        RecordRange records;
        Bin sizes;
    };

    Records window;
    Unit unit = Unit::Items;
    RecordRange records;
    std::uint64_t recordsPerBin = 1;
    std::vector<Bin> bins;

    /// At most `count` spans that cover `range`.
    std::vector<Span> spans(RecordRange range, std::size_t count) const;
    void mergePairs();
};

/// The working set's window if the user chooses none: a power of ten, of about a hundredth of the trace.
Records automaticWindow(std::uint64_t records);

class WorkingSetRecorder
{
public:
    /// With `weights`, the series is in bytes.
    WorkingSetRecorder(Records window, const ReadOptions& options, const ObjectSizes* weights = nullptr);

    void add(const AccessBatch& batch) { record(m_tracker.add(batch)); }
    void closeThrough(std::uint64_t lastRecord) { record(m_tracker.closeThrough(lastRecord)); }
    Records window() const { return m_series.window; }
    WorkingSetSeries series() const;

private:
    void record(WorkingSetTracker::Reports reports);

    Sampling m_sampling;
    /// The working set is read once in this many records, since that of a sample changes too seldom to read it at each.
    std::uint64_t m_every;
    WorkingSetTracker m_tracker;
    WorkingSetSeries m_series;
};

} // namespace cachescope
