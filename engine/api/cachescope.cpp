#include "engine/api/cachescope/cachescope.h"

#include "engine/curves/capacity_spec.h"
#include "engine/policies/plugins/plugin.h"
#include "engine/reading/trace/trace_reader.h"
#include "engine/session/messages/choice_flags.h"
#include "engine/session/questions/inquiry.h"
#include "engine/session/questions/misses.h"

namespace cachescope {
namespace {

MissCount missCountOf(MissCurve::Point point, std::uint64_t accesses)
{
    return {point.capacity, accesses, point.misses.count, point.misses.bytes,
            shareOf(point.misses, {accesses, 0}, Metric::Requests)};
}

} // namespace

struct TraceFile::Data
{
    Excerpt whole;

    const TraceInfo& info() const { return whole.trace->info(); }
};

std::vector<std::string> policyNames()
{
    return namesOf(allPolicies());
}

std::string loadPolicyPlugin(const std::string& path)
{
    return loadPlugin(path).name();
}

TraceFile::TraceFile(const std::string& path, const TraceFileOptions& options)
{
    ReadOptions reading;
    reading.format = options.format;
    reading.columns.key = options.keyColumn;
    reading.columns.size = options.sizeColumn;
    if (options.blockSizeInBytes)
        reading.blockSize = Bytes(*options.blockSizeInBytes);
    if (options.limitInRecords)
        reading.limit = Records(*options.limitInRecords);
    reading.strict = options.strict;
    try {
        TraceReader reader(TraceSource::file(path), reading);
        m_data = std::make_shared<const Data>(Data{Excerpt::whole(Trace::load(reader, Trace::Names::Drop))});
    } catch (const UnsettledInput& error) {
        throw InputError(error.what() + choicesAsFlags(error.choices()));
    }
}

std::string TraceFile::format() const
{
    return m_data->info().format;
}

std::uint64_t TraceFile::accesses() const
{
    return m_data->whole.accesses;
}

std::uint64_t TraceFile::distinct() const
{
    return m_data->info().counts.distinct;
}

std::vector<std::string> TraceFile::warnings() const
{
    return m_data->info().warnings;
}

MissCount TraceFile::misses(std::string_view policy, std::string_view capacity) const
{
    const Capacity resolved = CapacitySpec::parse(capacity).resolve(m_data->info());
    const Simulated question{{}, policyNamed(policy), resolved};
    const auto found = Inquiry(m_data->whole).answer([&](Asker& asker) { return asker.want(question); });
    return missCountOf({resolved.amount, found->all}, accesses());
}

std::vector<MissCount> TraceFile::curve(std::string_view policy) const
{
    std::vector<MissCount> points;
    const auto steps =
        Inquiry(m_data->whole).answer([&](Asker& asker) { return everyCapacityOf(asker, {}, policyNamed(policy)); });
    steps->forEachStep([&](MissCurve::Point point) { points.push_back(missCountOf(point, accesses())); });
    return points;
}

} // namespace cachescope
