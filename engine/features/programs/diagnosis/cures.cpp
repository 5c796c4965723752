#include "engine/features/programs/diagnosis/cures.h"

#include "engine/core/humanize.h"
#include "engine/features/programs/diagnosis/used_fields.h"
#include "engine/features/programs/recording/short_names.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

/// From this share of prefetched misses on, a cure for whole lines gains little.
constexpr double mostlyPrefetched = 0.75;
/// So does any cure for less than this share of the run's estimated time.
constexpr double smallShareOfRun = 0.1;

bool isAboutAsMany(std::uint64_t one, std::uint64_t other)
{
    return 10 * std::min(one, other) >= 9 * std::max(one, other);
}

class Adviser
{
public:
    Adviser(const SiteEvidence& site, const Verdict& verdict, const Surroundings& around)
        : m_site(site)
        , m_verdict(verdict)
        , m_around(around)
        , m_firstLevel(firstDataGeometry(around.processor))
        , m_line(m_firstLevel.line.count())
        , m_step(lengthOf(verdict.stride.value_or(0)))
        , m_data(around.titleOf(site.site.variable))
    {
    }

    Prescription prescribe(Nanoseconds cost) const
    {
        Prescription whole = byCause();
        whole.observation = fmt::format("{} {}.", m_around.subjectOf(m_site.site.place), whole.observation);
        whole.cure += '.';
        const double shareOfRun = cost / (m_around.evidence.cost + m_around.evidence.computing);
        if (shareOfRun < smallShareOfRun)
            whole.outlook =
                fmt::format("Expect little: that time is only about {} of the run's.", roundedPercent(shareOfRun));
        else if (streamsWholeLines() && !copyPartner() && m_verdict.prefetched.value_or(0) >= mostlyPrefetched)
            whole.outlook = "Expect a small gain: a prefetcher already hides most of these misses.";
        if (whole.strip.parts.empty() && layoutOfStep())
            whole.strip = usedBytes();
        return whole;
    }

private:
    /// The observation still lacks the line as its subject, and both sentences their full stop.
    Prescription byCause() const
    {
        if (const SiteEvidence* partner = streamsWholeLines() ? copyPartner() : nullptr)
            return forCopy(*partner);
        switch (m_verdict.cause) {
        case CostCause::FalseSharing:
            return forFalseSharing();
        case CostCause::Conflict:
            return forConflict();
        case CostCause::LoopOrder:
            return forLoopOrder();
        case CostCause::UnusedBytes:
            return forUnusedBytes();
        case CostCause::Scattered:
            return forScattered();
        case CostCause::SeparateLoops:
            return forSeparateLoops();
        case CostCause::RepeatedSweep:
            return forRepeatedSweep();
        case CostCause::FirstUse:
            break;
        }
        return forFirstUse();
    }

    Prescription forFirstUse() const
    {
        const std::string size = shortBytes(Bytes(m_site.counts.compulsory * m_line));
        // Memory that is read before the program has written it holds a file, or what a system call has put there.
        if (m_site.accessors.front().ops == Ops::Read)
            return {fmt::format("is the first to read {} of {}, which no cache can have", size, m_data),
                    "There is nothing to do but to read less, or to keep the input in a more compact form"};
        return {fmt::format("is the first to touch {} of {}, which no cache can have", size, m_data),
                "Touch less memory: use smaller types, or use one buffer again"};
    }

    Prescription forFalseSharing() const
    {
        ByteStrip strip = sharedBytesOf(m_site, Bytes(m_line), m_around.definitions.layoutOf(m_site.site.variable));
        strip.title = "one cache line of " + m_data;
        const auto bytesOf = [&](ByteStrip::Use use) {
            const std::string fields = strip.fieldsOf(use);
            return strip.rangesOf(use) + (fields.empty() ? "" : " (" + fields + ')');
        };
        return {fmt::format("uses bytes {} of a cache line of {} while another thread uses bytes {}, so the cores take "
                            "the line from each other",
                            bytesOf(ByteStrip::Use::OwnThread), m_data, bytesOf(ByteStrip::Use::OtherThread)),
                // Many processors fetch lines in pairs.
                fmt::format("Align each thread's data to {} bytes, or work in a local variable and store it once",
                            2 * m_line),
                {},
                strip};
    }

    Prescription forConflict() const
    {
        if (m_step <= m_line)
            return {
                fmt::format(
                    "loses lines of {} to other data that falls into the same cache sets, though the cache has room",
                    m_data),
                fmt::format("Pad the arrays or rows that are used together, so that each starts {} bytes further "
                            "into a page than the one before",
                            m_line)};
        // An odd number of lines visits every set of a cache whose sets are a power of two.
        const std::uint64_t padded = ((m_step + m_line) / m_line | 1U) * m_line;
        return {fmt::format("steps through {} by {} bytes, so its lines fall into few cache sets and evict each other",
                            m_data, groupedDigits(m_step)),
                fmt::format("Pad each row by {} bytes, to {}", padded - m_step, groupedDigits(padded))};
    }

    Prescription forLoopOrder() const
    {
        const std::string observation =
            fmt::format("steps through {} by {} bytes and uses {} of each cache line, then comes back for the rest "
                        "when the line has gone",
                        m_data, groupedDigits(m_step), percent(m_verdict.lineUse.value_or(0), 0));
        const std::string gain = fewerLines();
        if (const SiteEvidence* other = arrayThatWouldStride())
            return {observation,
                    fmt::format("Tile both loops, about 32 by 32, since swapping them would only make {} stride: {}",
                                m_around.titleOf(other->site.variable), gain)};
        return {observation, "Swap the loops, so that the inner one walks along memory: " + gain};
    }

    Prescription forUnusedBytes() const
    {
        const ByteStrip strip = usedBytes();
        if (strip.parts.empty())
            return {fmt::format("steps through {} by {} bytes and uses only {} of each cache line", m_data,
                                groupedDigits(m_step), percent(m_verdict.lineUse.value_or(0), 0)),
                    "Keep the bytes that it uses in an array of their own: " + fewerLines()};
        const Layout* layout = layoutOfStep();
        const std::string fields = strip.fieldsOf(ByteStrip::Use::Used);
        const std::string observation =
            fmt::format("uses {} of every {} bytes of {} ({})", strip.countOf(ByteStrip::Use::Used).count(),
                        groupedDigits(m_step), layout && !layout->name.empty() ? strip.title : m_data,
                        fields.empty() ? "offsets " + strip.rangesOf(ByteStrip::Use::Used) : fields);
        const auto isUsed = [&](const Layout::Field& field) {
            return std::ranges::any_of(strip.parts, [&](const ByteStrip::Part& part) {
                return part.use == ByteStrip::Use::Used && part.field == field.name;
            });
        };
        if (layout && std::ranges::all_of(layout->fields, isUsed))
            return {observation,
                    "The rest is padding or unused parts of fields. Order the fields from the largest to "
                    "the smallest, and make them no larger than they need be: "
                        + fewerLines(),
                    {},
                    strip};
        return {observation,
                fmt::format("Move those {} into an array of their own: {}", layout ? "fields" : "bytes", fewerLines()),
                {},
                strip};
    }

    Prescription forScattered() const
    {
        const std::string observation =
            fmt::format("jumps about in {} with no regular step, so no prefetcher can follow", m_data);
        const bool isHeap = m_around.symbols[m_site.site.variable].place != PlaceId();
        if (isHeap && !m_site.accessors.front().offsetInArray)
            return {observation, "Keep these small blocks in one array, in the order in which they are visited: a "
                                 "vector for a list, and a sorted vector or a flat hash table for a tree"};
        return {observation,
                fmt::format("Sort or batch the look-ups by address, or prefetch them several steps ahead{}",
                            2 * m_site.tlbMisses > m_site.counts.misses()
                                ? "; most also miss the TLB, which huge pages cure"
                                : ""),
                2 * m_site.memoryMisses < m_site.counts.misses()
                    ? "Expect little unless each look-up needs the one before: a cache serves most of these misses, "
                      "and a processor overlaps independent ones."
                    : ""};
    }

    Prescription forSeparateLoops() const
    {
        const PlaceId before = m_site.lines.otherLoop.leader();
        return {fmt::format("loads {} again after the loop at {} has been through it and the cache has lost it", m_data,
                            m_around.titleOf(before)),
                fmt::format("Fuse this loop with the one at {}", m_around.titleOf(loopToFuseWith(before)))};
    }

    /// The first of several loops that repeat comes after the last, but can only be fused with the second.
    PlaceId loopToFuseWith(PlaceId before) const
    {
        const Place& own = m_around.symbols[m_site.site.place];
        const Place& other = m_around.symbols[before];
        if (other.file != own.file || other.line < own.line)
            return before;
        const auto next = std::ranges::find_if(m_around.evidence.sites, [&](const SiteEvidence& site) {
            return 2 * site.lines.otherReloads > site.lines.loads && site.lines.otherLoop.leader() == m_site.site.place;
        });
        return next == m_around.evidence.sites.end() ? before : next->site.place;
    }

    Prescription forRepeatedSweep() const
    {
        // The block must fit a level that most of the site's references now miss, with room for other data.
        const std::optional<Geometry>& second = m_around.processor.levels[Level::L2];
        const bool missesSecond = 2 * m_site.lines.misses[1] < m_site.counts.misses();
        const Bytes cache = (second && missesSecond ? *second : m_firstLevel).size();
        return {fmt::format("sweeps {} again and again, and the cache loses it between sweeps", m_data),
                fmt::format("Work in blocks of {}: do every sweep over one block before the next block",
                            shortBytes(Bytes(cache.count() / 2)))};
    }

    Prescription forCopy(const SiteEvidence& partner) const
    {
        const bool isSource = m_site.accessors.front().ops == Ops::Read;
        return {fmt::format("copies {} out of {}, inside a library", shortBytes(Bytes(m_site.lines.usedBytes)),
                            isSource ? m_data : m_around.titleOf(partner.site.variable)),
                "Copy less: pass a reference or a pointer, or move the data"};
    }

    bool streamsWholeLines() const
    {
        return m_verdict.cause == CostCause::SeparateLoops || m_verdict.cause == CostCause::RepeatedSweep
               || m_verdict.cause == CostCause::FirstUse;
    }

    /// The first of the line's other sites that has references, and for which `test` holds.
    template <typename Test>
    const SiteEvidence* neighbour(const Test& test) const
    {
        const auto found = std::ranges::find_if(m_around.evidence.sites, [&](const SiteEvidence& other) {
            return other.site.place == m_site.site.place && &other != &m_site && !other.accessors.empty()
                   && test(other);
        });
        return found == m_around.evidence.sites.end() ? nullptr : &*found;
    }

    /// A copy is library code that reads one variable and writes as much of another.
    const SiteEvidence* copyPartner() const
    {
        const Accessor& own = m_site.accessors.front();
        return neighbour([&](const SiteEvidence& site) {
            const Accessor& other = site.accessors.front();
            return own.isCalled && other.isCalled && !overlap(own.ops, other.ops)
                   && isAboutAsMany(m_site.counts.references, site.counts.references);
        });
    }

    /// An array that the inner loop walks along, and that the outer loop moves on through.
    const SiteEvidence* arrayThatWouldStride() const
    {
        return neighbour([&](const SiteEvidence& site) {
            const Accessor& other = site.accessors.front();
            const std::uint64_t step = lengthOf(regularStepOf(other).value_or(0));
            return step > 0 && step < m_line && 16 * other.references >= m_site.accessors.front().references
                   && 2 * other.repeats < m_site.accessors.front().sweeps;
        });
    }

    std::string fewerLines() const
    {
        return fmt::format("up to {} times fewer cache lines", significant(1 / m_verdict.lineUse.value_or(1), 2));
    }

    /// A loop that steps over several elements at a time skips elements, and not fields.
    const Layout* layoutOfStep() const
    {
        const Layout* layout = m_around.definitions.layoutOf(m_site.site.variable);
        return layout && layout->size == Bytes(m_step) ? layout : nullptr;
    }

    ByteStrip usedBytes() const
    {
        const Layout* layout = layoutOfStep();
        ByteStrip strip = usedBytesOf(m_site, Bytes(m_step), layout);
        strip.title =
            layout && !layout->name.empty() ? '`' + shortName(layout->name) + '`' : "one element of " + m_data;
        return strip;
    }

    const SiteEvidence& m_site;
    const Verdict& m_verdict;
    const Surroundings& m_around;
    Geometry m_firstLevel;
    /// The size of a first-level line and the length of the stride, both in bytes.
    std::uint64_t m_line;
    std::uint64_t m_step;
    /// The variable, as it stands in a sentence.
    std::string m_data;
};

} // namespace

Prescription prescriptionFor(const SiteEvidence& site, const Verdict& verdict, Nanoseconds cost,
                             const Surroundings& around)
{
    return Adviser(site, verdict, around).prescribe(cost);
}

} // namespace cachescope
