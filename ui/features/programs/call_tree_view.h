#pragma once

#include "engine/features/programs/call_rows.h"

#include <QTreeWidget>

namespace cachescope {

/// Misses by the path of calls that led to them.
class CallTreeView : public QTreeWidget
{
    Q_OBJECT

public:
    CallTreeView();

    /// Does nothing if it shows the same already. `tree` may be null.
    void display(std::shared_ptr<const CallTree> tree, Level level);
    struct Call
    {
        /// For a function that nothing listed calls, its own first line.
        const Culprit* line = nullptr;
        MissCounts counts;
    };
    /// Null with no selection.
    const Call* selectedCall() const;

signals:
    void lineChosen();

private:
    void addRows(const std::vector<CallRow>& rows, QTreeWidgetItem* parent);

    std::shared_ptr<const CallTree> m_tree;
    Level m_level = Level::D1;
    std::vector<Call> m_listed;
};

} // namespace cachescope
