#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

namespace cachescope {

/// What the values of one column in a sample are like. Values that are no numbers are left out of facts about numbers.
class ColumnFacts
{
public:
    enum class Base : std::uint8_t { AsSpelled, Hex };

    /// One value a row; empty where the row has none.
    explicit ColumnFacts(std::vector<std::string_view> cells, Base base = Base::AsSpelled);

    const std::vector<std::string_view>& cells() const { return m_cells; }
    /// The cells that are not empty.
    const std::vector<std::string_view>& values() const { return m_values; }
    std::size_t distinct() const;

    template <typename Test>
    bool mostValues(Test test) const
    {
        return countOf(m_values, test) * 2 > m_values.size();
    }
    template <typename Test>
    bool anyValue(Test test) const
    {
        return countOf(m_values, test) > 0;
    }
    /// The share of the whole numbers that pass `test`, or 0 if there are none.
    template <typename Test>
    double shareOfNumbers(Test test) const
    {
        return static_cast<double>(countOf(m_numbers, test))
               / static_cast<double>(std::max<std::size_t>(m_numbers.size(), 1));
    }
    template <typename Test>
    bool allNumbers(Test test) const
    {
        return !m_numbers.empty() && countOf(m_numbers, test) == m_numbers.size();
    }

    bool isMostlyNumbers() const { return m_numbers.size() * 2 > m_values.size(); }
    double shareBelow(std::uint64_t bound) const;
    bool allMultiplesOf(std::uint64_t unit) const;
    /// Whether nearly all numbers are powers of two up to 64, as the sizes of memory accesses are.
    bool holdsAccessSizes() const;
    /// Some value can only be hex: it has "0x", a letter or a leading zero.
    bool showsHex() const;
    /// The share of the steps from one value to the next in which the number falls. Numbers with fractions count too.
    double shareOfFalls() const;
    /// Each number is mostly the one before plus 1.
    bool countsUp() const;

private:
    template <typename Value, typename Test>
    static std::size_t countOf(const std::vector<Value>& values, Test test)
    {
        return static_cast<std::size_t>(std::count_if(values.begin(), values.end(), test));
    }

    std::vector<std::string_view> m_cells;
    std::vector<std::string_view> m_values;
    std::vector<std::uint64_t> m_numbers;
};

/// How far a column's value is determined by a key column. `repeats` counts the rows whose key was seen before, and
/// `changes` those of them whose value differs from the key's last one.
struct Dependence
{
    std::size_t repeats = 0;
    std::size_t changes = 0;

    static constexpr std::size_t enoughRepeats = 5;

    static Dependence of(const std::vector<std::string_view>& keys, const std::vector<std::string_view>& values);
    bool mostlyChanges() const { return repeats >= enoughRepeats && changes * 2 > repeats; }
    bool mostlyStays() const { return repeats >= enoughRepeats && changes * 2 <= repeats; }
};

} // namespace cachescope
