//! Holds the JSON keys, and the kinds of their values, against the stored list.

use std::fs;

use serde_json::Value;

use crate::Folder;

/// The scenes and flags are those that bring out every optional key, and fill every array.
#[test]
fn the_json_keys_keep_their_promises() {
    let folder = Folder::new();
    fs::write(folder.0.path().join("clip.gltf"), CLIP).unwrap();
    folder.succeed("compare chapel --size 48x27 --frames 1 --technique nearest -o report");
    let results = fs::read(folder.0.path().join("report/results.json")).unwrap();
    let mut offered = Vec::new();
    for (command, json) in [
        ("bench", folder.json("bench table.obj --size 48x27 --frames 1 --filter exact --json")),
        ("info", folder.json("info shapes --nodes --json")),
        ("info", folder.json("info clip.gltf --json")),
        ("compare", serde_json::from_slice(&results).unwrap()),
    ] {
        add_keys(&mut offered, command, &json);
    }
    antumbra_baseline::hold_promises("json", offered);
}

/// A node that moves, and nothing else. The buffer holds the times 0 and 1, and two translations of zero.
const CLIP: &str = r#"{
    "asset": { "version": "2.0" },
    "scenes": [{ "name": "only", "nodes": [0] }],
    "nodes": [{}],
    "animations": [{
        "samplers": [{ "input": 0, "output": 1 }],
        "channels": [{ "sampler": 0, "target": { "node": 0, "path": "translation" } }]
    }],
    "accessors": [
        { "bufferView": 0, "componentType": 5126, "count": 2, "type": "SCALAR", "min": [0], "max": [1] },
        { "bufferView": 0, "byteOffset": 8, "componentType": 5126, "count": 2, "type": "VEC3" }
    ],
    "bufferViews": [{ "buffer": 0, "byteLength": 32 }],
    "buffers": [{
        "byteLength": 32,
        "uri": "data:application/octet-stream;base64,AAAAAAAAgD8AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA="
    }]
}"#;

fn add_keys(lines: &mut Vec<String>, path: &str, value: &Value) {
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_f64() => "number",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(items) => {
            items.iter().for_each(|item| add_keys(lines, &format!("{path}[]"), item));
            "array"
        }
        Value::Object(members) => {
            members.iter().for_each(|(key, member)| add_keys(lines, &format!("{path}.{key}"), member));
            "object"
        }
    };
    lines.push(format!("{path}: {kind}"));
}
