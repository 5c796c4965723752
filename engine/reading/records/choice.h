#pragma once

#include "engine/core/errors.h"
#include "engine/reading/records/read_options.h"

#include <vector>

namespace cachescope {

/// One answer to a question that a file's content leaves open. The command line words it as options to paste, and the
/// window as an entry in a list. Members that are left empty change nothing.
struct Choice
{
    std::string label = {};
    std::string member = {};
    std::string format = {};
    std::optional<char> separator = {};
    std::optional<bool> hasHeader = {};
    ColumnChoices columns = {};
    std::optional<Bytes> addressUnit = {};
    std::optional<Bytes> sizeUnit = {};
    std::optional<Ops> ops = {};

    ReadOptions appliedTo(ReadOptions options) const;
    /// This choice, with what it leaves open taken from `base`.
    Choice over(Choice base) const;
};

/// The file cannot be read until the user picks one of choices(), which come best first, or gives other options.
class UnsettledInput : public AmbiguousInput
{
public:
    UnsettledInput(const std::string& message, std::vector<Choice> choices)
        : AmbiguousInput(message)
        , m_choices(std::move(choices))
    {
    }

    const std::vector<Choice>& choices() const { return m_choices; }

private:
    std::vector<Choice> m_choices;
};

} // namespace cachescope
