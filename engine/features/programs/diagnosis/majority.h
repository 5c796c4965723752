#pragma once

#include <cstdint>
#include <utility>

namespace cachescope {

/// Finds the value that makes up most of a stream, in constant space. It never counts the value too often, and leaves
/// out only the votes from before the value first stood out.
template <typename T>
class Majority
{
public:
    void vote(T value)
    {
        ++m_votes;
        if (value == m_leader.value) [[likely]] {
            ++m_leader.votes;
            return;
        }
        // Among the other values this is Boyer and Moore's vote.
        if (value == m_challenger.value) {
            ++m_challenger.votes;
            ++m_lead;
        } else if (m_lead > 0) {
            --m_lead;
        } else {
            m_challenger = {value, 1};
            m_lead = 1;
        }
        if (m_challenger.votes > m_leader.votes) {
            std::swap(m_challenger, m_leader);
            m_lead = 0;
        }
    }

    T leader() const { return m_leader.value; }
    /// The leader's share of the votes, or 0 if there were none.
    double share() const
    {
        return m_votes == 0 ? 0 : static_cast<double>(m_leader.votes) / static_cast<double>(m_votes);
    }

private:
    struct Candidate
    {
        T value{};
        std::uint64_t votes = 0;
    };

    std::uint64_t m_votes = 0;
    Candidate m_leader;
    Candidate m_challenger;
    std::uint64_t m_lead = 0;
};

} // namespace cachescope
