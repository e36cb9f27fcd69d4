//! Serves the web page on loopback: `serve MODULE.wasm PORT`. It prints the address; port 0 takes any free one.

use anyhow::{Context, Result, anyhow, bail};
use tiny_http::{Header, Response, Server};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [module, port] = &arguments[..] else { bail!("usage: serve MODULE.wasm PORT") };
    let port: u16 = port.parse().ok().with_context(|| format!("{port:?} is not a port from 0 to 65535"))?;
    let server = Server::http(("127.0.0.1", port))
        .map_err(|cause| anyhow!("cannot listen on port {port}: {cause}; name another"))?;

    let (script, wasm) = bind(module).with_context(|| format!("cannot prepare {module} for a browser"))?;
    let files: [(&str, &str, &[u8]); 5] = [
        ("/", "text/html", include_bytes!("../page/index.html")),
        ("/page.css", "text/css", include_bytes!("../page/page.css")),
        ("/icon.svg", "image/svg+xml", include_bytes!("../page/icon.svg")),
        ("/antumbra_web.js", "text/javascript", script.as_bytes()),
        ("/antumbra_web_bg.wasm", "application/wasm", &wasm),
    ];
    println!("http://{}/", server.server_addr());
    for request in server.incoming_requests() {
        let path = request.url().split('?').next();
        let response = match files.iter().find(|(name, ..)| Some(*name) == path) {
            Some(&(_, kind, bytes)) => Response::from_data(bytes)
                .with_header(header("Content-Type", kind))
                .with_header(header("Cache-Control", "no-store")),
            None => Response::from_string("There is no such page.").with_status_code(404),
        };
        // A browser that has gone away needs no answer.
        _ = request.respond(response);
    }
    Ok(())
}

/// The module as a browser takes it, and the generated script that starts it.
fn bind(module: &str) -> Result<(String, Vec<u8>)> {
    let mut output =
        Bindgen::new().input_path(module).web(true)?.omit_default_module_path(false).generate_output()?;
    Ok((format!("{}\n__wbg_init();\n", output.js()), output.wasm_mut().emit_wasm()))
}

fn header(name: &str, value: &str) -> Header {
    Header::from_bytes(name, value).expect("both are ASCII")
}
