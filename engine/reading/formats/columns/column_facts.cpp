#include "engine/reading/formats/columns/column_facts.h"

#include "engine/core/text.h"
#include "engine/reading/formats/text/number_fields.h"
#include "engine/reading/formats/text/timestamps.h"

#include <bit>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace cachescope {

ColumnFacts::ColumnFacts(std::vector<std::string_view> cells, Base base)
    : m_cells(std::move(cells))
{
    for (const std::string_view cell : m_cells) {
        if (cell.empty())
            continue;
        m_values.push_back(cell);
        if (base == Base::AsSpelled && !isDigit(cell.front()))
            continue;
        if (const auto number = base == Base::Hex ? parseHex(cell) : parseWholeField(cell))
            m_numbers.push_back(*number);
    }
}

std::size_t ColumnFacts::distinct() const
{
    return std::unordered_set<std::string_view>(m_values.begin(), m_values.end()).size();
}

double ColumnFacts::shareBelow(std::uint64_t bound) const
{
    return shareOfNumbers([bound](std::uint64_t number) { return number < bound; });
}

bool ColumnFacts::allMultiplesOf(std::uint64_t unit) const
{
    return allNumbers([unit](std::uint64_t number) { return number % unit == 0; });
}

bool ColumnFacts::holdsAccessSizes() const
{
    return shareOfNumbers([](std::uint64_t number) { return std::has_single_bit(number) && number <= 64; }) > 0.95;
}

bool ColumnFacts::showsHex() const
{
    return anyValue([](std::string_view value) {
        return parseHex(value) && (!parseDecimal(value) || (value.size() > 1 && value.front() == '0'));
    });
}

double ColumnFacts::shareOfFalls() const
{
    std::size_t steps = 0;
    std::size_t falls = 0;
    std::optional<double> before;
    for (const std::string_view value : m_values) {
        const auto number = parseTimeNumber(value.substr(0, value.size() - (value.ends_with(':') ? 1 : 0)));
        if (!number)
            continue;
        steps += before ? 1 : 0;
        falls += std::exchange(before, number) > number ? 1 : 0;
    }
    return static_cast<double>(falls) / static_cast<double>(std::max<std::size_t>(steps, 1));
}

bool ColumnFacts::countsUp() const
{
    std::size_t ones = 0;
    for (std::size_t i = 1; i < m_numbers.size(); ++i)
        ones += m_numbers[i] == m_numbers[i - 1] + 1 ? 1 : 0;
    return ones > 0 && ones * 2 >= m_numbers.size();
}

Dependence Dependence::of(const std::vector<std::string_view>& keys, const std::vector<std::string_view>& values)
{
    Dependence found;
    std::unordered_map<std::string_view, std::string_view> lastValues;
    for (std::size_t row = 0; row < keys.size(); ++row) {
        const auto [last, isNew] = lastValues.try_emplace(keys[row], values[row]);
        found.repeats += isNew ? 0 : 1;
        found.changes += std::exchange(last->second, values[row]) == values[row] ? 0 : 1;
    }
    return found;
}

} // namespace cachescope
