"""Make docs/report.png, from a corpus that a small grammar writes. Needs the `dev` extra."""

import random
import re
import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

import spacy_unseg
from spacy_unseg.files import Document
from spacy_unseg.report import collect, render

SHARED = {
    "谁": "我们 同事 邻居 妈妈 朋友 室友 老板 顾客 姐姐 店员",
    "时": "昨天 今天 周末 最近 上午 晚上 假期 月初",
    "想": "觉得 发现 听说 担心 认为 希望",
    "很": "非常 比较 特别 有点 确实 相当",
}
DOMAINS = {
    "美食": {
        "物": "苹果 小米 南瓜 番茄 豆腐 预制菜 螺蛳粉 三文鱼 提拉米苏 糯米 排骨 酸奶",
        "具": "空气炸锅 砂锅 烤箱 电饭煲 蒸笼 破壁机",
        "做": "加热 清洗 搭配 处理 准备 品尝 制作",
        "面": "口感 味道 香气 分量 色泽 营养",
        "好": "新鲜 清淡 浓郁 油腻 丰富 诱人",
    },
    "数码": {
        "物": "苹果 小米 平板 耳机 折叠屏 路由器 固态硬盘 机械键盘 显卡 相机 手表 音箱",
        "具": "数据线 充电宝 蓝牙 扩展坞 遥控器 驱动程序",
        "做": "连接 升级 测试 设置 重启 检查 控制",
        "面": "续航 性能 信号 散热 画质 做工",
        "好": "稳定 流畅 出色 糟糕 强劲 可靠",
    },
}
CLAUSES = [
    "{时}{谁}用{具}{做}了{物}",
    "{谁}{想}{物}的{面}{很}{好}",
    "{物}和{物}都{很}{好}",
    "{具}{做}的{物}{面}{好}",
]
SAMPLE = [
    "周末妈妈用空气炸锅加热了预制菜，邻居觉得苹果的口感特别新鲜。",
    "昨天同事用扩展坞连接了固态硬盘，我们发现苹果的续航相当出色。",
    "最近室友用砂锅制作了螺蛳粉，小米和南瓜都比较清淡。",
]


def write(domain: str, rng: random.Random) -> Document:
    def choose(slot: re.Match[str]) -> str:
        words = (SHARED | DOMAINS[domain])[slot[1]].split()
        return rng.choices(words, [1 / (rank + 4) for rank in range(len(words))])[0]

    template = "，".join(rng.choices(CLAUSES, k=3)) + "。"
    return Document(re.sub(r"\{(.)\}", choose, template), domain)


def main() -> None:
    rng = random.Random(0)
    corpus = [write(domain, rng) for _ in range(1500) for domain in DOMAINS]
    terms = {"factory": "unseg_terms", "top_k": 2, "dp4": {"max_words": 1, "max_terms": 20}}
    config = {"nlp": {"pipeline": ["unseg_terms"]}, "components": {"unseg_terms": terms}}
    nlp = spacy_unseg.train(
        corpus, config=config, lexicon="general", components="overlap", targets="苹果,小米"
    )
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1000, "height": 900}, offline=True, locale="en")
        page.set_content(render(collect(nlp, title="my-model", sample=SAMPLE)))
        page.screenshot(path=Path(__file__).parent.parent / "docs" / "report.png")


if __name__ == "__main__":
    main()
