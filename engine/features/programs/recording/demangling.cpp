#include "engine/features/programs/recording/demangling.h"

#include "engine/core/text.h"

#include <cxxabi.h>

#include <map>
#include <memory>

namespace cachescope {
namespace {

/// The library's demangler gives up on longer symbols.
constexpr std::size_t longestSymbol = 1024;
constexpr double mostExpandedParts = 1U << 22U;

/// The number of a back-reference such as "S_", "S0_" or "T1_", given the text after its letter. Nothing for other
/// text.
std::optional<double> backReferenceNumber(std::string_view text)
{
    const std::size_t end = text.find_first_not_of("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    if (end == std::string_view::npos || text[end] != '_')
        return std::nullopt;
    double number = 0;
    for (const char digit : text.substr(0, end))
        number = 36 * number + (digit <= '9' ? digit - '0' : digit - 'A' + 10);
    return end == 0 ? 0 : number + 1;
}

/// An upper bound on the parts that the demangler visits. A back-reference repeats an earlier part of the symbol, and
/// that part may hold back-references itself, so a few hundred characters can stand for more text than memory holds.
/// The demangler has no limit of its own, and cannot be interrupted.
double mostPartsOf(std::string_view symbol)
{
    double parts = 0;
    double repeats = 1;
    // Types are numbered as they end. So a type is no longer than all that came before the first reference to it, or to
    // a type with a higher number.
    std::map<double, double> longestTypeUpTo;
    for (std::size_t at = 0; at < symbol.size(); ++at) {
        const std::optional<double> number = backReferenceNumber(symbol.substr(at + 1));
        if (symbol[at] == 'S' && number) {
            const auto known = longestTypeUpTo.lower_bound(*number);
            parts += known != longestTypeUpTo.end() ? known->second : longestTypeUpTo[*number] = parts;
        } else if (symbol[at] == 'T' && number) {
            // A template's parameter may stand for any of its arguments.
            parts *= 2;
        } else if (symbol.substr(at, 2) == "Dp" || symbol.substr(at, 2) == "sp") {
            // A pack expansion repeats its pattern for each element of a pack.
            repeats *= static_cast<double>(symbol.size()) / 4;
        }
        ++parts;
    }
    return parts * repeats;
}

} // namespace

std::string demangled(const std::string& symbol)
{
    if (!symbol.starts_with("_Z") || symbol.size() > longestSymbol || mostPartsOf(symbol) > mostExpandedParts)
        return symbol;
    const std::unique_ptr<char, void (*)(void*)> name(abi::__cxa_demangle(symbol.c_str(), nullptr, nullptr, nullptr),
                                                      std::free);
    return name ? printable(name.get()) : symbol;
}

} // namespace cachescope
