#include "app/cli/commands.h"
#include "app/cli/trace_command.h"
#include "engine/core/text.h"
#include "engine/curves/lru_profile.h"
#include "engine/curves/scale.h"
#include "engine/curves/simulation.h"
#include "engine/features/policy_panel/policy_csv.h"
#include "engine/session/questions/inquiry.h"
#include "engine/session/results/server_check.h"

namespace cachescope {
namespace {

struct Details
{
    std::optional<MissCauses> causes;
    std::optional<Tally> written;
};

class Mrc : public TraceCommand
{
public:
    void declareOwn(Arguments& arguments) override
    {
        declarePluginOption(arguments, m_plugins);
        arguments.option("--policy", "LIST", policyHelp("lru"), [this](const std::string& text) {
            policiesNamed(text);
            m_policyList = text;
        });
        arguments.option("--capacity", "LIST",
                         "Such as 4096,32KiB,10% (default: a grid up to the footprint), or\n'all': each at which lru's "
                         "or belady's count changes",
                         [this](const std::string& text) {
                             m_everyCapacity = text == "all";
                             for (const std::string& part :
                                  m_everyCapacity ? std::vector<std::string>() : splitAt(text, ','))
                                 m_specs.push_back(CapacitySpec::parse(part));
                         });
        declareUnitOption(arguments, m_chosenUnit);
        arguments.flag("--bound", "For capacities in bytes, add the PFOO-L lower bound",
                       [this] { m_wantsBound = true; });
        arguments.flag("--written", "Add what is written into the cache; admission implies it",
                       [this] { m_wantsWrites = true; });
        declareLatencyOption(arguments, m_latencies);
        declareSeedOption(arguments, m_seed);
        declareJson(arguments);
        arguments.examples("  cachescope-cli mrc sort.lackey --policy lru,arc,belady --capacity 32KiB,1MiB\n"
                           "  cachescope-cli mrc access.log --policy lru,gdsf --unit bytes --bound\n"
                           "  cachescope-cli mrc cache.cscap --capacity 256MiB,1GiB\n"
                           "  cachescope-cli mrc access.log --policy s3fifo,s3fifo:small=0.05,lru:admit=second-use\n"
                           "  cachescope-cli mrc trace.zst --policy belady --capacity all");
    }

    int run() override
    {
        TraceReader reader = open();
        if (reader.info().observedServer && reader.info().isSized && !m_everyCapacity)
            m_chosenUnit = m_chosenUnit.value_or(Unit::Bytes);
        const bool inBytes = checkAgainst(reader.info());
        const Circumstances strictest = Circumstances::of(reader.info(), inBytes ? Unit::Bytes : Unit::Items);
        std::vector<Policy> policies =
            policiesNamed(m_policyList.value_or(ownPolicyOf(reader.info()).value_or(lruPolicy()).name()), strictest);
        if (!m_policyList)
            policies.insert(policies.end(), m_plugins.begin(), m_plugins.end());
        for (const Policy& policy : policies) {
            strictest.require(policy);
            m_wantsWrites = m_wantsWrites || !policy.admission().isOpen();
            if (m_everyCapacity)
                requireEveryCapacity(policy);
        }
        if (policies == std::vector{lruPolicy()} && !inBytes && strictest.playback.kind().hasOnePassCurves
            && !m_wantsWrites)
            printStreamedLru(reader);
        else
            printStored(reader, policies);
        m_writer->finish();
        return 0;
    }

private:
    Unit unit() const { return m_chosenUnit.value_or(Unit::Items); }

    /// Finds bad usage before the long read. Says whether any capacity is a budget of bytes.
    bool checkAgainst(const TraceInfo& info) const
    {
        if (unit() == Unit::Bytes)
            requireSizes(info);
        if (unit() == Unit::Bytes && m_everyCapacity)
            throw UsageError("--capacity all counts objects, so it cannot be used with --unit bytes");
        if (!info.playbackKind().hasOnePassCurves && (m_everyCapacity || m_wantsBound))
            throw UsageError("--capacity all and --bound come from one pass, which does not hold for "
                             + std::string(info.playbackKind().description));
        if (m_everyCapacity && m_wantsWrites)
            throw UsageError("--written needs a simulation at each capacity, so it cannot be used with --capacity all");
        bool inBytes = m_specs.empty() && unit() == Unit::Bytes;
        for (const CapacitySpec& spec : m_specs)
            inBytes = spec.resolve(info, unit()).unit == Unit::Bytes || inBytes;
        if (m_wantsBound && !inBytes)
            throw UsageError("--bound is for sized objects with capacities in bytes; otherwise belady is the bound");
        return inBytes;
    }

    std::vector<std::string> columns(const TraceInfo& info) const
    {
        std::vector<std::string> names{"policy", "capacity", "accesses", "misses", "miss_rate", "exact"};
        if (info.isSized)
            names.insert(names.end(), {"missed_bytes", "byte_miss_rate"});
        names.emplace_back("capacity_unit");
        if (m_wantsBound)
            names.insert(names.end(), {"miss_rate_bound", "byte_miss_rate_bound"});
        if (m_latencies)
            names.emplace_back("mean_access_ns");
        if (const std::string_view causes = info.playbackKind().missCauses; !causes.empty())
            std::ranges::move(splitAt(causes, ' '), std::back_inserter(names));
        if (m_wantsWrites)
            names.insert(names.end(), {"written", "written_bytes"});
        return names;
    }

    std::vector<Capacity> capacities(const TraceInfo& info) const
    {
        std::vector<Capacity> resolved;
        for (const CapacitySpec& spec : m_specs)
            resolved.push_back(spec.resolve(info, unit()));
        if (!resolved.empty())
            return resolved;
        const Scale scale(info, unit());
        for (const std::uint64_t amount : scale.grid(2))
            resolved.push_back({amount, unit()});
        resolved.push_back({scale.footprint(), unit()});
        return resolved;
    }

    void print(const TraceInfo& info, const Policy& policy, Capacity capacity, Tally misses, Tally all,
               const Details& details = {})
    {
        std::vector<Cell> row{policy.name(),
                              capacity.amount,
                              all.count,
                              misses.count,
                              shareOf(misses, all, Metric::Requests),
                              !info.sampling().isActive()};
        if (info.isSized)
            row.insert(row.end(), {misses.bytes, shareOf(misses, all, Metric::Bytes)});
        row.emplace_back(Scale(info, capacity.unit).plural());
        if (m_wantsBound) {
            const auto bound = capacity.unit == Unit::Bytes ? m_bound.known(capacity.amount) : std::nullopt;
            for (const Metric metric : {Metric::Requests, Metric::Bytes})
                row.push_back(bound ? Cell(shareOf(*bound, all, metric)) : Cell());
        }
        if (m_latencies)
            row.emplace_back(m_latencies->meanAt(shareOf(misses, all, Metric::Requests)).count() * 1e9);
        for (const Tally ofCause : details.causes.value_or(MissCauses()))
            row.emplace_back(ofCause.count);
        if (m_wantsWrites)
            std::ranges::copy(writtenCells(details.written, info), std::back_inserter(row));
        m_writer->addRow(row);
    }

    void printSteps(const TraceInfo& info, const Policy& policy, const StepCurve& curve)
    {
        curve.forEachStep([&](MissCurve::Point point) {
            print(info, policy, {point.capacity, Unit::Items}, point.misses, curve.totals().all);
        });
    }

    void printStreamedLru(TraceReader& reader)
    {
        const auto curve = streamLruCurve(reader, source());
        const TraceInfo& info = reader.info();
        reportRemarks(info);
        m_writer.emplace(table(columns(info)));
        if (m_everyCapacity)
            return printSteps(info, lruPolicy(), *curve);
        for (const Capacity capacity : capacities(info))
            print(info, lruPolicy(), capacity, curve->at(capacity.amount), curve->totals().all);
    }

    Details detailsOf(Asker& asker, const TraceInfo& info, const Policy& policy, Capacity capacity) const
    {
        const auto writes = m_wantsWrites ? asker.want(WritesOf{{}, {policy}, capacity}) : nullptr;
        return {!info.playbackKind().missCauses.empty() ? causesOf(asker, {}, policy, capacity) : std::nullopt,
                writes ? std::optional(writes->at(policy)) : std::nullopt};
    }

    void printStored(TraceReader& reader, const std::vector<Policy>& policies)
    {
        Inquiry inquiry(Excerpt::whole(load(reader)));
        const TraceInfo& info = reader.info();
        // Commands give sizes only with their writes, so the trace may turn out to have none.
        checkAgainst(info);
        m_writer.emplace(table(columns(info)));
        if (m_everyCapacity) {
            for (const Policy& policy : policies)
                printSteps(info, policy,
                           *inquiry.answer([&](Asker& asker) { return everyCapacityOf(asker, {}, policy); }));
            return;
        }
        const std::vector<Capacity> amounts = capacities(info);
        const auto [all, misses] = inquiry.answer([&](Asker& asker) {
            if (const auto bound = m_wantsBound ? asker.want(LowerBoundOf()) : nullptr)
                m_bound = *bound;
            std::vector<std::pair<Tally, Details>> found;
            for (const Policy& listed : policies) {
                const Policy policy = listed.seeded(m_seed);
                for (const Capacity capacity : amounts)
                    found.emplace_back(missesOf(asker, {}, policy, capacity).value_or(Tally()),
                                       detailsOf(asker, info, policy, capacity));
            }
            return std::pair(accessesIn(asker, {}).value_or(Tally()), found);
        });
        for (std::size_t i = 0; i < misses.size(); ++i)
            print(info, policies[i / amounts.size()], amounts[i % amounts.size()], misses[i].first, all,
                  misses[i].second);
    }

    std::vector<Policy> m_plugins;
    std::optional<std::string> m_policyList;
    std::vector<CapacitySpec> m_specs;
    bool m_everyCapacity = false;
    std::optional<Unit> m_chosenUnit;
    bool m_wantsBound = false;
    bool m_wantsWrites = false;
    std::optional<Latencies> m_latencies;
    std::uint64_t m_seed = 1;
    MissCurve m_bound;
    std::optional<TableWriter> m_writer;
};

} // namespace

NamedCommand commands::mrc()
{
    return {"mrc", "Print miss-rate curves", std::make_shared<Mrc>()};
}

} // namespace cachescope
