//! Other derives, and their helper attributes, see the type as it was written.

use linear_core::linear;
use serde::{Deserialize, Serialize};

#[linear]
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Voucher<T> {
    serial_number: u32,
    #[serde(rename = "for", default, skip_serializing_if = "Option::is_none")]
    holder: Option<T>,
    #[serde(skip)]
    cached: String,
    #[cfg_attr(test, serde(alias = "cents"))]
    value: u8,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind")]
#[linear]
enum Order {
    #[serde(rename = "buy")]
    Buy {
        #[serde(default)]
        lots: u8,
    },
    #[serde(other)]
    Unknown,
}

#[linear(inherit)]
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct Batch {
    orders: Vec<Order>,
}

#[test]
#[linear]
fn a_struct_with_derives_below() {
    let voucher: Voucher<String> = serde_json::from_str(r#"{"serialNumber":7,"for":"Ada","cents":5}"#).unwrap();
    assert_eq!(serde_json::to_string(&voucher).unwrap(), r#"{"serialNumber":7,"for":"Ada","value":5}"#);
    assert_eq!(voucher.dismantle().cached, "");
}

#[test]
#[linear]
fn an_enum_with_derives_above() {
    let batch: Batch = serde_json::from_str(r#"[{"kind":"buy"},{"kind":"sell"}]"#).unwrap();
    assert_eq!(serde_json::to_string(&batch).unwrap(), r#"[{"kind":"buy","lots":0},{"kind":"Unknown"}]"#);
    let orders: Vec<_> = batch.orders.into_iter().map(Order::dismantle).collect();
    assert!(matches!(orders[..], [OrderParts::Buy { lots: 0 }, OrderParts::Unknown]));
}

#[test]
fn bad_input_makes_no_value_to_leak() {
    assert!(serde_json::from_str::<Voucher<u8>>(r#"{"serialNumber":7,"value":5,"extra":1}"#).is_err());
}
