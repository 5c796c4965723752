#include "ui/dialogs/role_header.h"

#include "ui/common/text.h"

namespace cachescope {
namespace {

constexpr int margin = 2;

} // namespace

RoleHeader::RoleHeader(QWidget* parent)
    : QHeaderView(Qt::Horizontal, parent)
{
    setDefaultAlignment(Qt::AlignLeft | Qt::AlignTop);
    setSectionResizeMode(ResizeToContents);
}

void RoleHeader::display(const std::vector<Role>& roles, bool areInUse)
{
    for (; m_boxes.size() > roles.size(); m_boxes.pop_back())
        delete m_boxes.back();
    for (std::size_t column = m_boxes.size(); column < roles.size(); ++column) {
        auto* box =
            m_boxes.emplace_back(named(new QComboBox(viewport()), QString("Role of column %1").arg(column + 1)));
        box->setPlaceholderText("role…");
        for (const Role role : {Role::Ignored, Role::Key, Role::Volume, Role::Size, Role::Time, Role::Op, Role::Ttl})
            box->addItem(toQt(roleName(role)), static_cast<int>(role));
        connect(box, &QComboBox::activated, this,
                [this, box, column] { emit roleChosen(column, static_cast<Role>(box->currentData().toInt())); });
        if (column > 0)
            setTabOrder(m_boxes[column - 1], box);
        box->show();
    }
    for (std::size_t column = 0; column < roles.size(); ++column) {
        QComboBox* box = m_boxes[column];
        // The box has no entry for a repeat count, which is detected only by its column's name.
        box->setPlaceholderText(roles[column] == Role::Repeats ? "repeats" : "role…");
        box->setCurrentIndex(areInUse ? box->findText(toQt(roleName(roles[column]))) : -1);
        QFont font = box->font();
        font.setBold(roleName(roles[column]) != roleName(Role::Ignored));
        box->setFont(font);
    }
    resizeSections();
    emit geometriesChanged();
    viewport()->update();
}

QSize RoleHeader::boxSize() const
{
    return m_boxes.empty() ? QSize(0, 0) : m_boxes.front()->sizeHint() + QSize(2 * margin + 8, 2 * margin);
}

QSize RoleHeader::sizeHint() const
{
    return {QHeaderView::sizeHint().width(), fontMetrics().height() + 8 + boxSize().height()};
}

QSize RoleHeader::sectionSizeFromContents(int section) const
{
    return QHeaderView::sectionSizeFromContents(section).expandedTo(boxSize());
}

/// The boxes are positioned here, since whatever moves or resizes a section also repaints the header.
void RoleHeader::paintEvent(QPaintEvent* event)
{
    QHeaderView::paintEvent(event);
    const QSize size = boxSize();
    for (std::size_t column = 0; column < m_boxes.size(); ++column) {
        const QPoint corner(sectionViewportPosition(static_cast<int>(column)), height() - size.height());
        m_boxes[column]->setGeometry(QRect(corner, size).marginsRemoved({margin, margin, margin, margin + 1}));
    }
}

} // namespace cachescope
