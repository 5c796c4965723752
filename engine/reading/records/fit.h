#pragma once

#include "engine/reading/records/choice.h"

namespace cachescope {

/// How well one reading explains a file, in points. Detection compares these.
class Fit
{
public:
    /// What the format is recognised by. The values are the points that it starts with.
    enum class Basis : std::uint8_t {
        /// Almost any text can be read so.
        Fallback = 20,
        /// Columns of bare numbers, or binary records.
        Numbers = 40,
        /// Known words in known places.
        Words = 60,
        /// A header that names the columns.
        Names = 80,
        /// A banner, or a syntax that nothing else has.
        Signature = 100,
    };

    /// What one piece of evidence for or against is worth.
    static constexpr int step = 10;
    /// The lead in points that settles a choice between two readings. A rival just one doubt behind is still too close.
    static constexpr double clearLead = 1.5 * step;

    explicit Fit(Basis basis = Basis::Signature, double shareRead = 1)
        : m_basis(basis)
        , m_shareRead(shareRead)
    {
    }

    void support(bool holds, int steps = 1) { m_steps += holds ? steps : 0; }
    /// If `holds`, takes a step off the points and makes the reading a guess. `why` completes "… is a guess: ", and
    /// `instead` lists other ways to read the file.
    void doubt(bool holds, std::string_view why, const std::vector<Choice>& instead = {});

    Basis basis() const { return m_basis; }
    double points() const { return (static_cast<int>(m_basis) + step * m_steps) * m_shareRead; }
    const std::vector<std::string>& doubts() const { return m_doubts; }
    const std::vector<Choice>& alternatives() const { return m_alternatives; }

private:
    Basis m_basis;
    double m_shareRead;
    int m_steps = 0;
    std::vector<std::string> m_doubts;
    std::vector<Choice> m_alternatives;
};

} // namespace cachescope
