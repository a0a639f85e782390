use interleave_syntax::tree::Binary;

/// On 32-bit integers; division truncates.
pub(crate) fn arithmetic(operator: Binary, a: i32, b: i32) -> Result<i32, &'static str> {
    let result = match operator {
        Binary::Divide | Binary::Remainder if b == 0 => return Err("division by zero"),
        Binary::Add => a.checked_add(b),
        Binary::Subtract => a.checked_sub(b),
        Binary::Multiply => a.checked_mul(b),
        Binary::Divide => a.checked_div(b),
        Binary::Remainder => a.checked_rem(b),
        Binary::Equal => Some(i32::from(a == b)),
        Binary::NotEqual => Some(i32::from(a != b)),
        Binary::Less => Some(i32::from(a < b)),
        Binary::LessOrEqual => Some(i32::from(a <= b)),
        Binary::Greater => Some(i32::from(a > b)),
        Binary::GreaterOrEqual => Some(i32::from(a >= b)),
        Binary::And => Some(i32::from(a != 0 && b != 0)),
        Binary::Or => Some(i32::from(a != 0 || b != 0)),
        Binary::BitAnd => Some(a & b),
        Binary::BitOr => Some(a | b),
        Binary::Xor => Some(a ^ b),
        Binary::Min => Some(a.min(b)),
        Binary::Max => Some(a.max(b)),
    };
    result.ok_or("overflow: the result does not fit in 32 bits")
}
