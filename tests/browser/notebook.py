"""Turns the slides and plays the game inside the cells of an exported notebook."""
import json
import sys

from selenium.webdriver.common.by import By

import driver

with driver.chromium() as browser:
    driver.visit(browser, sys.argv[1])
    deck, game = browser.find_elements(By.TAG_NAME, "iframe")
    widths = [image.get_property("naturalWidth") for image in browser.find_elements(By.TAG_NAME, "img")]
    seen = {"pictures": len(widths), "broken_pictures": widths.count(0)}

    def press(element):
        browser.execute_script("arguments[0].click()", element)

    browser.switch_to.frame(deck)
    press(browser.find_element(By.ID, "next"))
    seen["slide"] = browser.find_element(By.ID, "counter").get_attribute("textContent")

    browser.switch_to.default_content()
    browser.switch_to.frame(game)
    for place in (0, 1):
        press(browser.find_elements(By.CSS_SELECTOR, "#parts button")[place])
    seen["parts"] = len(browser.find_elements(By.CSS_SELECTOR, "#parts button"))
    seen["errors"] = driver.errors(browser)
print(json.dumps(seen))
