#pragma once

#include "engine/reading/formats/columns/column_layout.h"

namespace cachescope {

/// Makes records from the fields of rows, however those were split.
class RowBuilder
{
public:
    explicit RowBuilder(ColumnLayout layout);

    const ColumnLayout& layout() const { return m_layout; }
    /// Adds one row's record to `batch`. If the row has fewer fields than the layout has roles, the rest are ignored.
    Fault add(std::span<const std::string_view> fields, RecordBatch& batch);

private:
    struct Row
    {
        Record record;
        std::string_view key;
        std::string_view query;
        std::uint64_t repeats = 1;
        Fault flaw = Fault::None;
        Effect effect = Effect::None;
        std::string_view opWord;
        std::string_view ttl;
        bool hasEmptySize = false;
    };

    Fault readField(Role role, std::string_view text, Row& row) const;
    bool readSize(std::string_view text, Record& record) const;
    bool readTime(std::string_view text, Record& record) const;
    std::optional<std::uint64_t> addressOf(Row& row) const;
    CommandDetail commandDetailOf(Row& row) const;
    Fault addKeyed(std::span<const std::string_view> fields, Row& row, RecordBatch& batch);
    void addText(std::span<const std::string_view> fields, const Row& row, RecordBatch& batch);
    std::uint32_t volumeOf(std::span<const std::string_view> fields, RecordBatch& batch);

    ColumnLayout m_layout;
    OpTable m_ops;
    std::vector<std::size_t> m_keyColumns;
    std::vector<std::size_t> m_volumeColumns;
    std::string m_joined;
};

} // namespace cachescope
