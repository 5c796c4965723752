#include "engine/reading/formats/readers/lackey_audit.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <fmt/format.h>

#include <set>

namespace cachescope {
namespace {

class LackeyAudit : public Audit
{
public:
    /// "==123== text", or with --time-stamp, "==00:00:00:00.000 123== text".
    void hear(std::string_view message, std::uint64_t entriesBefore) override
    {
        const std::size_t markEnd = message.find(message.substr(0, 2), 2);
        const std::string_view mark = message.substr(2, markEnd - 2);
        const std::string_view text = trimmed(message.substr(markEnd + 2));
        if (const auto process = parseDecimal(mark.substr(mark.rfind(' ') + 1));
            process && m_processes.size() < mostProcessesCounted)
            m_processes.insert(*process);
        m_banners += text.starts_with("Lackey,") || text == "Lackey" ? 1 : 0;
        if (constexpr std::string_view label = "guest instrs:"; text.starts_with(label))
            m_declaredFetches = parseCount(text.substr(label.size()));
        // With no statistics asked for, valgrind still closes with an empty message.
        if (text.empty() || text.starts_with("Exit code:") || text.starts_with("guest instrs:"))
            m_entriesBeforeClosing = entriesBefore;
    }

    std::vector<std::string> warnings(const Totals& totals) const override
    {
        std::vector<std::string> found;
        if (m_processes.size() > 1)
            found.push_back(fmt::format("the log holds {} processes and does not say which made each access, so equal "
                                        "addresses of different processes count as one; give valgrind "
                                        "--log-file=NAME.%p for a log of each",
                                        m_processes.size()));
        else if (m_banners > 1)
            found.emplace_back(
                "the program replaced itself with exec, so equal addresses before and after that count as one");
        if (!totals.isWholeFile)
            return found;
        if (m_banners > 0 && m_entriesBeforeClosing < totals.entries)
            found.emplace_back(
                "the log ends without valgrind's closing lines: it is cut, or the program replaced itself "
                "with exec, which valgrind follows only with --trace-children=yes");
        // The count is checked only for a single process, since that of a forked one includes its parent's
        // instructions.
        else if (found.empty() && m_declaredFetches && totals.fetches > 0U && totals.fetches != m_declaredFetches)
            found.push_back(fmt::format("valgrind counted {}, but the trace holds {}: it is incomplete or was edited",
                                        counted(*m_declaredFetches, "instruction"),
                                        groupedDigits(totals.fetches.value_or(0))));
        return found;
    }

private:
    static constexpr std::size_t mostProcessesCounted = 100'000;

    std::set<std::uint64_t> m_processes;
    std::uint64_t m_banners = 0;
    std::uint64_t m_entriesBeforeClosing = 0;
    std::optional<std::uint64_t> m_declaredFetches;
};

} // namespace

std::unique_ptr<Audit> makeLackeyAudit()
{
    return std::make_unique<LackeyAudit>();
}

} // namespace cachescope
