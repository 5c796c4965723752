#include "engine/features/programs/recording/short_names.h"

#include "engine/core/text.h"
#include "engine/features/programs/recording/made_up_names.h"

namespace cachescope {
namespace {

/// The length of the operator's name that `text` starts with, as in "operator<<" or "operator new[]". Else 0.
std::size_t operatorLength(std::string_view text)
{
    constexpr std::string_view keyword = "operator";
    if (!text.starts_with(keyword) || text.size() == keyword.size())
        return 0;
    const std::string_view rest = text.substr(keyword.size());
    if (rest.starts_with("()"))
        return keyword.size() + 2;
    const std::size_t end = rest.front() == ' ' ? rest.find_first_of("(<") : rest.find_first_not_of("<>=!+-*/%&|^~[],");
    return end == 0 ? 0 : keyword.size() + std::min(end, rest.size());
}

/// The length of the bracketed group that `text` starts with, or of all of it if the group never closes.
std::size_t groupLength(std::string_view text)
{
    int depth = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (const std::size_t length = operatorLength(text.substr(at)))
            at += length - 1;
        else if (std::string_view("<({[").find(text[at]) != std::string_view::npos)
            ++depth;
        else if (std::string_view(">)}]").find(text[at]) != std::string_view::npos && --depth == 0)
            return at + 1;
    }
    return text.size();
}

std::size_t noiseLength(std::string_view text)
{
    for (const std::string_view noise :
         {"(anonymous namespace)::", "__cxx11::", "__1::", " const", " volatile", " &&", " &"}) {
        // A word of which the noise is only the start is none.
        const bool isWhole = noise.front() != ' ' || text.size() <= noise.size()
                             || std::string_view(" :").find(text[noise.size()]) != std::string_view::npos;
        if (text.starts_with(noise) && isWhole)
            return noise.size();
    }
    return 0;
}

} // namespace

std::string shortName(std::string_view name)
{
    // Rust's "<T as Trait>::f" has its substance in the brackets.
    if (isPlaceholder(name) || name.starts_with('<')
        || (!contains(name, "::") && name.find_first_of("(<") == std::string_view::npos)
        || name.starts_with(heapName({})))
        return std::string(name);
    std::string shortened;
    for (std::string_view rest = name; !rest.empty();) {
        std::size_t length = noiseLength(rest);
        const bool startsWord = shortened.empty() || shortened.back() == ':';
        if (length > 0) {
            // Nothing is kept of it.
        } else if (startsWord && operatorLength(rest) > 0) {
            length = operatorLength(rest);
            shortened += rest.substr(0, length);
        } else if ((rest.starts_with(" (") && !rest.substr(1).starts_with(anonymousNamespace))
                   || rest.starts_with(" [")) {
            // What CacheScope or the compiler has added, such as " (util.c)" or " [clone .cold]".
            return shortened + std::string(rest);
        } else if (std::string_view("<({[").find(rest.front()) != std::string_view::npos) {
            length = groupLength(rest);
            shortened += rest.front() == '<' ? "<…>" : (rest.starts_with("{lambda") ? "lambda" : "");
        } else {
            length = 1;
            // What came before a space was the type of the result.
            if (rest.front() != ' ')
                shortened += rest.front();
            else if (!rest.starts_with(" <"))
                shortened.clear();
        }
        rest.remove_prefix(length);
    }
    return shortened.empty() ? std::string(name) : shortened;
}

} // namespace cachescope
